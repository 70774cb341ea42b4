import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.law.PredictiveCost;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.law.Riccati;
import org.ngrcfmi.control.internal.model.DrivenModel;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;

/** Answers the problems of test_control.py. Each is a line: its kind, its sizes and its numbers. */
public final class ControlDriver {
  private final PrimitiveIterator.OfDouble numbers;
  private final int states;
  private final int inputs;
  private final SimpleMatrix a;
  private final SimpleMatrix b;

  private ControlDriver(String[] words) {
    numbers = Arrays.stream(words).skip(1).mapToDouble(Double::parseDouble).iterator();
    states = (int) numbers.nextDouble();
    inputs = (int) numbers.nextDouble();
    a = matrix(states, states);
    b = matrix(states, inputs);
  }

  public static void main(String[] arguments) {
    var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line : in.lines().toList()) {
      String[] words = line.split(" ");
      var driver = new ControlDriver(words);
      double[] answer =
          switch (words[0]) {
            case "riccati" -> driver.riccati();
            case "filter" -> driver.filter();
            default -> driver.law();
          };
      System.out.println(Arrays.toString(answer));
    }
  }

  private double[] riccati() {
    SimpleMatrix q = matrix(states, states);
    SimpleMatrix r = matrix(inputs, inputs);
    return Riccati.costToGo(a, b, q, r, matrix(states, inputs), 10).getDDRM().data;
  }

  /** The last estimate of the states and the disturbances, after rows of inputs and readings. */
  private double[] filter() {
    double variance = numbers.nextDouble();
    List<Double> growth = list(2 * states);
    var sensors = IntStream.range(0, states).mapToObj(s -> new DisturbanceFilter.Sensor(s, variance, 1e9)).toList();
    var tables = new DisturbanceFilter.Tables(sensors, zeros(states), zeros(inputs), growth, growth);
    var filter = new DisturbanceFilter(tables, model(), inputs);
    while (numbers.hasNext()) {
      filter.measure(take(states), 0);
      filter.predict(take(inputs));
    }
    return DoubleStream.concat(Arrays.stream(filter.point(), 0, states), Arrays.stream(filter.disturbances())).toArray();
  }

  /** The first commands from rest. They lie from -1 to 1. */
  private double[] law() {
    int horizon = (int) numbers.nextDouble();
    double change = numbers.nextDouble();
    DrivenModel model = model();
    var signal = new PredictiveCost.Signal(1, change, 0, -1e9, 1e9);
    int end = model.size + states;
    var cost = new PredictiveCost(Collections.nCopies(states, signal), list(inputs), Series.of(new double[end][end]));
    var limit = new Limits.Command(0, 0, -1, 1, Double.POSITIVE_INFINITY);
    var law = new PredictiveLaw(new PredictiveLaw.Tables(horizon, 50, 0, cost), model, new Limits(Collections.nCopies(inputs, limit)));
    double[] commands = new double[inputs];
    law.demand(new double[model.width], new double[states], take(states), commands);
    return commands;
  }

  /** A twin that is x' = Ax + Bu, within its box and beyond. */
  private DrivenModel model() {
    SimpleMatrix slopes =
        a.minus(SimpleMatrix.identity(states)).concatColumns(new SimpleMatrix(states, inputs), b);
    return new DrivenModel(
        new DrivenTwin(
            IntStream.range(0, states).mapToObj(i -> "x" + i).toList(),
            IntStream.range(0, inputs).mapToObj(i -> "u" + i).toList(),
            1,
            1,
            1,
            Collections.nCopies(slopes.getNumCols(), new Spread(0, 1, -1, 1)),
            IntStream.range(0, slopes.getNumCols()).mapToObj(List::of).toList(),
            Series.of(slopes.toArray2()),
            Series.of(slopes.toArray2()),
            Collections.nCopies(states, 1.0),
            List.of(),
            List.of()));
  }

  private double[] take(int count) {
    return DoubleStream.generate(numbers::nextDouble).limit(count).toArray();
  }

  private List<Double> list(int count) {
    return Arrays.stream(take(count)).boxed().toList();
  }

  private SimpleMatrix matrix(int rows, int columns) {
    return new SimpleMatrix(rows, columns, true, take(rows * columns));
  }

  private static List<Double> zeros(int count) {
    return Collections.nCopies(count, 0.0);
  }
}
