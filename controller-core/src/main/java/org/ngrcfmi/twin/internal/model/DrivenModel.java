package org.ngrcfmi.twin.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.BoundedFeature;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.StepMap;

/**
 * Steps a {@link DrivenTwin} as a state-space model. It owns its buffers, so each thread needs its
 * own.
 *
 * <p>A state is the last samples and then the last inputs, both newest first. A point is a state
 * followed by the present inputs. Only the newest sample is computed; every other element of the
 * next state is copied from its {@link #source} in the point.
 */
public final class DrivenModel {
  public final int signals;
  public final int inputs;

  /** How many elements of a state are samples. The last inputs start here. */
  public final int history;

  public final int size;
  public final int width;

  private final DrivenTwin twin;
  private final StepMap map;
  private final double[] low;
  private final double[] high;
  private final double[] slopes;
  private final double[] clipped;
  private final double[] excess;
  private final double[] sample;
  private final double[] byVariable;
  private final BoundedFeature[] bounded;
  private final double[] arguments;
  private final double[] byFactor;
  private final double[] floors;
  private final double[] ceilings;
  private final boolean[] saturated;
  private final double[] following;

  public DrivenModel(DrivenTwin twin) {
    this.twin = twin;
    signals = twin.signals().size();
    inputs = twin.inputs().size();
    history = signals * twin.taps();
    size = history + inputs * twin.inputTaps();
    width = size + inputs;
    low = twin.box().stream().mapToDouble(Spread::min).toArray();
    high = twin.box().stream().mapToDouble(Spread::max).toArray();
    slopes = twin.slopes().flat();
    for (int signal = 0; signal < signals; signal++) {
      slopes[signal * width + signal] += 1;
    }
    map = new StepMap(program(twin), twin.weights());
    bounded = twin.bounded().toArray(BoundedFeature[]::new);
    arguments = new double[width];
    byFactor = new double[signals * (width + bounded.length)];
    floors = new double[signals];
    ceilings = new double[signals];
    Arrays.fill(floors, Double.NEGATIVE_INFINITY);
    Arrays.fill(ceilings, Double.POSITIVE_INFINITY);
    twin.saturations().forEach(s -> (s.upper() ? ceilings : floors)[s.signal()] = s.level());
    saturated = new boolean[signals];
    clipped = new double[width + bounded.length];
    excess = new double[width];
    sample = new double[signals];
    byVariable = new double[signals * width];
    following = new double[size];
  }

  /** What a variable is multiplied by, once centred, to lie within ±1 in its box. */
  public static double factor(Spread box) {
    return box.width() > 0 ? 2 / box.width() : 0;
  }

  public static double centre(Spread box) {
    return (box.min() + box.max()) / 2;
  }

  /** Which element of a point becomes {@code element} of the next state, past the newest sample. */
  public int source(int element) {
    if (element < history) {
      return element - signals;
    }
    return element < history + inputs ? size + element - history : element - inputs;
  }

  /** Writes the state that follows the point at {@code at}. The two must not overlap. */
  public void advance(double[] point, int at, double[] next, int to) {
    boolean outside = false;
    for (int v = 0; v < width; v++) {
      double value =
          v >= signals && v < history ? point[at + v - signals] - point[at + v] : point[at + v];
      clipped[v] = value < low[v] ? low[v] : value > high[v] ? high[v] : value;
      arguments[v] = value;
      excess[v] = value - clipped[v];
      outside |= excess[v] != 0;
    }
    for (int b = 0; b < bounded.length; b++) {
      clipped[width + b] = bounded[b].value(arguments[bounded[b].variable()]);
    }
    map.apply(clipped, sample);
    for (int signal = 0; signal < signals; signal++) {
      double sum = sample[signal];
      for (int v = 0; outside && v < width; v++) {
        sum += slopes[signal * width + v] * excess[v];
      }
      saturated[signal] = sum < floors[signal] || sum > ceilings[signal];
      next[to + signal] =
          sum < floors[signal] ? floors[signal] : sum > ceilings[signal] ? ceilings[signal] : sum;
    }
    for (int i = signals; i < size; i++) {
      next[to + i] = point[at + source(i)];
    }
  }

  /** Moves a point on by one sample in place. Its present inputs act, and stay. */
  public void step(double[] point) {
    advance(point, 0, following, 0);
    System.arraycopy(following, 0, point, 0, size);
  }

  /** The same under one row of recorded inputs. */
  public void step(double[] point, Series recorded, int row) {
    recorded.copyRow(row, point, size);
    step(point);
  }

  /** Moves a point from one row of recorded inputs to another, and gives the signals on the way. */
  public Series freeRun(double[] point, Series recorded, int from, int to) {
    var predicted = new Series.Builder(signals, to - from);
    for (int row = from; row < to; row++) {
      step(point, recorded, row);
      predicted.add(point);
    }
    return predicted.build();
  }

  /** The point at which the signals and the inputs have long had these values. */
  public double[] atRest(List<Double> levels, double[] held) {
    double[] point = new double[width];
    Arrays.setAll(point, i -> i < history ? levels.get(i % signals) : held[(i - history) % inputs]);
    return point;
  }

  /** The derivatives of the last {@link #advance}: a row per signal, a column per element. */
  public void linearise(double[] jacobian) {
    map.jacobian(byFactor);
    int factors = width + bounded.length;
    for (int s = 0; s < signals; s++) {
      int row = s * width;
      for (int v = 0; v < width; v++) {
        byVariable[row + v] =
            saturated[s] ? 0 : excess[v] != 0 ? slopes[row + v] : byFactor[s * factors + v];
      }
      for (int b = 0; !saturated[s] && b < bounded.length; b++) {
        int v = bounded[b].variable();
        byVariable[row + v] += byFactor[s * factors + width + b] * bounded[b].slope(arguments[v]);
      }
    }
    byElement(byVariable, jacobian);
  }

  /** The derivative of a signal by its weight of a feature, at the last {@link #linearise}. */
  public double byWeight(int signal, int feature) {
    return saturated[signal] ? 0 : map.feature(feature);
  }

  /** The derivatives of the linear fit, laid out as by {@link #linearise}. */
  public double[] linearFit() {
    double[] jacobian = new double[slopes.length];
    byElement(slopes, jacobian);
    return jacobian;
  }

  /** The linear fit as [A B]: the next state by each element of a point. */
  public SimpleMatrix stateSpace() {
    var matrix = new SimpleMatrix(size, width);
    matrix.insertIntoThis(0, 0, new SimpleMatrix(signals, width, true, linearFit()));
    for (int i = signals; i < size; i++) {
      matrix.set(i, source(i), 1);
    }
    return matrix;
  }

  /** The magnitudes of the linear fit's poles. */
  public DoubleStream poleSizes() {
    return Poles.sizes(stateSpace().cols(0, size));
  }

  /** Writes what {@code twin/driven.c} reads. */
  public void write(Section out) {
    out.add(signals, inputs, twin.taps(), twin.inputTaps());
    out.add(bounded.length);
    for (BoundedFeature b : bounded) {
      out.add(b.kind() == BoundedFeature.Kind.SINE).add(b.variable(), b.centre(), b.rate());
    }
    out.add(map).add(low).add(high).add(slopes).add(floors).add(ceilings);
  }

  private void byElement(double[] derivatives, double[] jacobian) {
    for (int row = 0; row < derivatives.length; row += width) {
      for (int v = 0; v < width; v++) {
        double own = v >= signals && v < history ? -derivatives[row + v] : derivatives[row + v];
        jacobian[row + v] = v + signals < history ? own + derivatives[row + v + signals] : own;
      }
    }
  }

  private static FeatureProgram program(DrivenTwin twin) {
    var builder =
        new FeatureProgram.Builder(
            DoubleStream.concat(
                    twin.box().stream().mapToDouble(DrivenModel::centre),
                    twin.bounded().stream().mapToDouble(b -> 0))
                .toArray(),
            DoubleStream.concat(
                    twin.box().stream().mapToDouble(DrivenModel::factor),
                    twin.bounded().stream().mapToDouble(b -> 1))
                .toArray());
    Map<List<Integer>, Integer> slots =
        new HashMap<>(Map.of(List.of(), FeatureProgram.Builder.ONE));
    twin.features().forEach(monomial -> builder.feature(slot(monomial, builder, slots)));
    return builder.build();
  }

  /** One product, if a monomial with one factor less is there already. */
  private static int slot(
      List<Integer> monomial, FeatureProgram.Builder builder, Map<List<Integer>, Integer> slots) {
    Integer known = slots.get(monomial);
    if (known != null) {
      return known;
    }
    int factor = monomial.size() - 1;
    while (factor > 0 && !slots.containsKey(without(monomial, factor))) {
      factor--;
    }
    int rest = slot(without(monomial, factor), builder, slots);
    int made = builder.product(rest, builder.variable(monomial.get(factor)));
    slots.put(monomial, made);
    return made;
  }

  private static List<Integer> without(List<Integer> monomial, int position) {
    List<Integer> rest = new ArrayList<>(monomial);
    rest.remove(position);
    return rest;
  }
}
