import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.law.ChangeCost;
import org.ngrcfmi.control.internal.law.ErrorCost;
import org.ngrcfmi.control.internal.law.ExcessCost;
import org.ngrcfmi.control.internal.law.HorizonData;
import org.ngrcfmi.control.internal.law.MoveCost;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.law.Riccati;
import org.ngrcfmi.control.internal.law.TerminalCost;
import org.ngrcfmi.control.internal.loop.Sensitivity;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/** Answers the problems of test_control.py. Each is a line: its kind, its sizes and its numbers. */
public final class ControlDriver {
  /** The twins are polynomials up to here, which no plan reaches. */
  private static final double BOX = 8;

  private static final int IMPULSE = 1000;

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
            case "margins" -> driver.margins();
            case "law" -> driver.law();
            default -> driver.nonlinear();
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
    var sensors =
        IntStream.range(0, states)
            .mapToObj(s -> new DisturbanceFilter.Sensor(s, variance))
            .toList();
    var tables =
        new DisturbanceFilter.Tables(sensors, zeros(states), zeros(inputs), growth, growth);
    var filter = new DisturbanceFilter(tables, model(0), inputs);
    while (numbers.hasNext()) {
      double[] readings = take(states);
      if (!filter.started()) {
        filter.start(readings, 0);
      }
      IntStream.range(0, states).forEach(s -> filter.correct(s, readings[s]));
      filter.predict(take(inputs));
    }
    return DoubleStream.concat(
            Arrays.stream(filter.point(), 0, states), Arrays.stream(filter.disturbances()))
        .toArray();
  }

  /** Ms, and each loop's margins, under the state feedback that follows. */
  private double[] margins() {
    SimpleMatrix gain = matrix(inputs, states);
    double[][][] impulses = new double[inputs][inputs][IMPULSE];
    for (int pushed = 0; pushed < inputs; pushed++) {
      var state = new SimpleMatrix(states, 1);
      for (int k = 0; k < IMPULSE; k++) {
        SimpleMatrix input = gain.mult(state).negative();
        input.set(pushed, input.get(pushed) + (k == 0 ? 1 : 0));
        for (int j = 0; j < inputs; j++) {
          impulses[pushed][j][k] = input.get(j);
        }
        state = a.mult(state).plus(b.mult(input));
      }
    }
    var sensitivity = new Sensitivity(impulses);
    DoubleStream each =
        IntStream.range(0, inputs)
            .mapToObj(sensitivity::margins)
            .flatMapToDouble(m -> DoubleStream.of(m.gainUp(), m.gainDown(), m.phase(), m.delay()));
    return DoubleStream.concat(DoubleStream.of(sensitivity.peak(200)), each).toArray();
  }

  /** The first commands from rest. They lie from -1 to 1. */
  private double[] law() {
    int horizon = (int) numbers.nextDouble();
    double change = numbers.nextDouble();
    DrivenModel model = model(0);
    int end = model.size + states;
    var terminal =
        new TerminalCost(Collections.nCopies(states, true), Series.of(new double[end][end]));
    var errors = new ErrorCost(Series.repeat(states, 1).flat());
    var changes = new ChangeCost(Series.repeat(states, change).flat());
    var tables =
        new PredictiveLaw.Tables(
            horizon, 50, 0.01, 0, List.of(errors, changes, new MoveCost(take(inputs))), terminal);
    var limit = new Limits.Command(0, 0, -1, 1, Double.POSITIVE_INFINITY);
    var law = new PredictiveLaw(tables, model, new Limits(Collections.nCopies(inputs, limit)));
    HorizonData.hold(law.data().references, take(states), 0);
    law.solve(new double[model.width], new double[states]);
    return IntStream.range(0, inputs).mapToDouble(j -> law.command(0, j)).toArray();
  }

  /**
   * The status, the terminal matrix and all planned commands, on a twin with further monomials. Its
   * last input is a measured disturbance.
   */
  private double[] nonlinear() {
    DrivenModel model = model((int) numbers.nextDouble());
    int commands = inputs - 1;
    int horizon = (int) numbers.nextDouble();
    int passes = (int) numbers.nextDouble();
    double tolerance = numbers.nextDouble();
    var limit = new Limits.Command(0, 0, -1, 1, numbers.nextDouble());
    var errors = new ErrorCost(take(states));
    var changes = new ChangeCost(take(states));
    var excesses = new ExcessCost(take(states));
    var moves = new MoveCost(take(commands));
    var terminal =
        TerminalCost.of(model, errors, changes, moves, Collections.nCopies(states + inputs, 1.0));
    var tables =
        new PredictiveLaw.Tables(
            horizon, passes, tolerance, 0, List.of(errors, changes, excesses, moves), terminal);
    var law = new PredictiveLaw(tables, model, new Limits(Collections.nCopies(commands, limit)));
    HorizonData data = law.data();
    for (double[] table : List.of(data.references, data.lower, data.upper, data.disturbances)) {
      Arrays.setAll(table, i -> numbers.nextDouble());
    }
    DoubleStream.Builder answer = DoubleStream.builder();
    answer.add(law.solve(take(model.width), take(states)).ordinal());
    Arrays.stream(terminal.matrix().flat()).forEach(answer);
    IntStream.range(0, horizon * commands)
        .forEach(i -> answer.add(law.command(i / commands, i % commands)));
    return answer.build().toArray();
  }

  /**
   * A twin that is x' = Ax + Bu and some monomials, each read as its degree, variables and weights.
   */
  private DrivenModel model(int monomials) {
    SimpleMatrix slopes =
        a.minus(SimpleMatrix.identity(states)).concatColumns(new SimpleMatrix(states, inputs), b);
    List<List<Integer>> features =
        new ArrayList<>(IntStream.range(0, slopes.getNumCols()).mapToObj(List::of).toList());
    SimpleMatrix weights = slopes.scale(BOX);
    for (int i = 0; i < monomials; i++) {
      List<Integer> monomial =
          list((int) numbers.nextDouble()).stream().map(Double::intValue).toList();
      features.add(monomial);
      weights = weights.concatColumns(matrix(states, 1).scale(Math.pow(BOX, monomial.size())));
    }
    return new DrivenModel(
        new DrivenTwin(
            IntStream.range(0, states).mapToObj(i -> "x" + i).toList(),
            IntStream.range(0, inputs).mapToObj(i -> "u" + i).toList(),
            1,
            1,
            1,
            Collections.nCopies(slopes.getNumCols(), new Spread(0, 1, -BOX, BOX)),
            features,
            Series.of(weights.toArray2()),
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
