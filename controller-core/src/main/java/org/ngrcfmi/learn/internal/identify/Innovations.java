package org.ngrcfmi.learn.internal.identify;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/**
 * The one-step errors e of an observer on a twin, with a disturbance d that drifts:
 *
 * <pre>e = y[k+1] − f(x[k]) − d[k],   x ← x + K e,   d ← d + L e</pre>
 *
 * <p>A fit of the weights together with K and L is the prediction-error method, which stays
 * unbiased under feedback. Each signal's error corrects only its own samples and its own d. The
 * offsets are those of K and then of L.
 */
final class Innovations implements Residuals {
  /** An observer's first guess: the gains of each signal's newest sample and of its disturbance. */
  record Gains(double sample, double disturbance) {}

  /**
   * One trusts the sensors, and one the twin. A fit from either alone may end in a local minimum.
   */
  static final List<Gains> GUESSES = List.of(new Gains(1, 0.1), new Gains(0.4, 0.02));

  /** The observer settles for up to this many rows before its errors count. */
  private static final int LEAD_IN = 24;

  /** In the first of those it takes the samples as they are, and d as the mean of its errors. */
  private static final int START_UP = 8;

  /** An observer is lost once it errs by this many deviations. */
  private static final double LOST = 1e3;

  /** Hears the observer's estimates at each row whose error counts. The arrays are its own. */
  @FunctionalInterface
  interface Listener {
    void accept(Run run, int row, double[] point, double[] disturbances, double[] errors);
  }

  private final Records records;
  private final List<Stretch> stretches;
  private final Taps taps;
  private final Gains first;
  private final int signals;
  private final double[] guess;

  Innovations(Records records, List<Stretch> all, Taps taps, Gains first) {
    this.records = records;
    this.taps = taps;
    this.first = first;
    stretches =
        all.stream()
            .map(
                s -> s.after(Math.min(LEAD_IN, 1 + records.data.runs().get(s.run()).samples() / 8)))
            .filter(s -> s.steps() > 0)
            .toList();
    signals = taps.signals().size();
    guess = new double[signals * (taps.samples() + 1)];
    Arrays.fill(guess, 0, signals, first.sample());
    Arrays.fill(guess, guess.length - signals, guess.length, first.disturbance());
  }

  /** The same observer along other stretches. */
  Innovations on(List<Stretch> others) {
    return new Innovations(records, others, taps, first);
  }

  @Override
  public int steps() {
    return Stretch.steps(stretches);
  }

  @Override
  public double[][] noOffsets() {
    return new double[1][guess.length];
  }

  /** Errors count in units of each signal's noise, which is about the least that they can be. */
  @Override
  public double cost(DrivenModel model, double[][] offsets) {
    double[] squares = {0};
    double[] means = new double[signals];
    double share = 1.0 / Math.max(1, steps());
    boolean lasts =
        observe(
            model,
            offsets,
            (run, row, point, disturbances, errors) -> {
              squares[0] += scaledSquares(errors);
              Gram.addScaled(means, share, disturbances, signals);
            });
    return lasts ? squares[0] + scaledSquares(means) : Double.POSITIVE_INFINITY;
  }

  /** The mean of d is one more error. It fixes the twin's constants, for which d could stand in. */
  @Override
  public Segments.Normal linearise(
      DrivenModel model, List<Segments.Column> weights, double[][] offsets, int stride) {
    var slopes = new Slopes(model, weights, stride);
    observe(model, offsets, (run, row, point, disturbances, errors) -> {}, slopes);
    for (int s = 0; s < signals; s++) {
      slopes.gram.add(slopes.means[s], 1 / records.noise.get(s));
    }
    slopes.gram.flush();
    double[][] rows = new double[guess.length][];
    Arrays.setAll(rows, h -> slopes.gram.eliminate(weights.size() + 1 + h));
    return new Segments.Normal(slopes.gram, weights.size(), List.<double[][]>of(rows));
  }

  /** Runs the observer along the stretches. False if it is lost. */
  boolean observe(DrivenModel model, double[][] offsets, Listener listener) {
    return observe(model, offsets, listener, null);
  }

  private boolean observe(
      DrivenModel model, double[][] offsets, Listener listener, @Nullable Slopes slopes) {
    double[] settled = guess.clone();
    Gram.addScaled(settled, 1, offsets[0], settled.length);
    double[] starting = new double[guess.length];
    Arrays.fill(starting, 0, signals, 1);
    double[] errors = new double[signals];
    double[] limits = records.signals.stream().mapToDouble(s -> LOST * s.deviation()).toArray();
    for (Stretch stretch : stretches) {
      Run run = records.data.runs().get(stretch.run());
      int start = Math.max(0, stretch.from() - LEAD_IN);
      double[] point = taps.point(run, start);
      double[] disturbances = new double[signals];
      if (slopes != null) {
        slopes.clear();
      }
      for (int row = start; row < stretch.to(); row++) {
        boolean starts = row < Math.min(stretch.from(), start + START_UP);
        double[] gains = starts ? starting : settled;
        if (starts) {
          Arrays.fill(starting, model.history, guess.length, 1.0 / (row - start + 1));
        }
        model.step(point, run.inputs(), row);
        for (int s = 0; s < signals; s++) {
          point[s] += disturbances[s];
          errors[s] = run.signals().get(row + 1, s) - point[s];
          if (!(Math.abs(errors[s]) < limits[s])) {
            return false;
          }
          for (int h = s; h < model.history; h += signals) {
            point[h] += gains[h] * errors[s];
          }
          disturbances[s] += gains[model.history + s] * errors[s];
        }
        if (slopes != null) {
          slopes.advance(gains, !starts, errors, disturbances, row >= stretch.from());
        }
        if (row >= stretch.from()) {
          listener.accept(run, row + 1, point, disturbances, errors);
        }
      }
    }
    return true;
  }

  private double scaledSquares(double[] errors) {
    double sum = 0;
    for (int s = 0; s < signals; s++) {
      double scaled = errors[s] / records.noise.get(s);
      sum += scaled * scaled;
    }
    return sum;
  }

  /** The derivatives of the observer's estimates, and their sums for a Gauss-Newton step. */
  private final class Slopes {
    final Gram gram;
    final double[][] means;
    private final Sensitivities samples;
    private final double[][] drifts;
    private final double[] predicted;
    private final int residual;
    private final int stride;
    private final double share = 1.0 / Math.max(1, steps());
    private int count;

    Slopes(DrivenModel model, List<Segments.Column> weights, int stride) {
      this.stride = stride;
      residual = weights.size();
      predicted = new double[residual + 1 + guess.length];
      gram = new Gram(predicted.length);
      samples = new Sensitivities(model, weights.toArray(Segments.Column[]::new), guess.length);
      drifts = new double[signals][predicted.length];
      means = new double[signals][predicted.length];
    }

    void clear() {
      samples.clear();
      Arrays.stream(drifts).forEach(row -> Arrays.fill(row, 0));
    }

    /** {@code fitted} says whether the gains are the unknown ones. */
    void advance(
        double[] gains, boolean fitted, double[] errors, double[] disturbances, boolean counts) {
      samples.advance();
      int history = samples.rows.length;
      for (int s = 0; s < signals; s++) {
        Gram.addScaled(samples.rows[s], 1, drifts[s], predicted.length);
        System.arraycopy(samples.rows[s], 0, predicted, 0, predicted.length);
        for (int h = s; h < guess.length; h += signals) {
          double[] row = h < history ? samples.rows[h] : drifts[s];
          Gram.addScaled(row, -gains[h], predicted, row.length);
          row[residual + 1 + h] += fitted ? errors[s] : 0;
        }
        if (counts) {
          Gram.addScaled(means[s], -share, drifts[s], predicted.length);
          means[s][residual] += share * disturbances[s];
        }
        if (counts && count % stride == 0) {
          predicted[residual] = errors[s];
          gram.add(predicted, Math.sqrt(stride) / records.noise.get(s));
        }
      }
      count++;
    }
  }
}
