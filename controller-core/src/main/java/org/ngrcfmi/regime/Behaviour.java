package org.ngrcfmi.regime;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.measure.Maxima;

/**
 * What one signal does once its transient is over.
 *
 * @param period maxima per cycle if periodic, otherwise 0
 * @param maxima the points of a bifurcation diagram: the resting value, one cycle's maxima, all
 *     maxima of chaotic motion, or none
 */
public record Behaviour(Regime regime, int period, List<Double> maxima) {
  public static final Behaviour DIVERGED = new Behaviour(Regime.DIVERGED, 0, List.of());

  /** A signal rests if it moves by less than this share of its scale. */
  private static final double REST = 1e-5;

  private static final int MIN_SAMPLES = 12;
  private static final int MAX_SETTLING_PERIOD = 8;
  private static final int MIN_SETTLING_CYCLES = 8;

  public Behaviour {
    maxima = List.copyOf(maxima);
  }

  /**
   * Classifies the end of a run of a twin or a plant. Motion that is still closing in steadily on a
   * point or a cycle is named after its limit.
   *
   * @param scale the size of a large movement of this signal, such as its range in training
   */
  public static Behaviour of(double[] signal, double scale) {
    return of(signal, scale, Maxima.RESOLUTION);
  }

  /** The same, with maxima that count as equal within that share of the signal's range. */
  public static Behaviour of(double[] signal, double scale, double resolution) {
    if (signal.length < MIN_SAMPLES) {
      throw new InvalidInputException(
          "a regime needs " + MIN_SAMPLES + " samples or more, not " + signal.length);
    }
    if (!Arrays.stream(signal).allMatch(Double::isFinite)) {
      return DIVERGED;
    }
    if (comesToRest(signal, scale)) {
      return new Behaviour(Regime.FIXED_POINT, 0, List.of(restingValue(signal)));
    }
    Maxima found = Maxima.of(signal, resolution);
    double[] values = found.values();
    OptionalInt exact = found.period();
    int period = exact.isPresent() ? exact.getAsInt() : settlingPeriod(values, found.tolerance());
    List<Double> maxima = Arrays.stream(values).boxed().toList();
    return period == 0
        ? new Behaviour(Regime.CHAOTIC, 0, maxima)
        : new Behaviour(
            Regime.PERIODIC, period, maxima.subList(values.length - period, values.length));
  }

  /** For messages: "period 3", "chaotic". */
  public String describe() {
    return regime == Regime.PERIODIC ? "period " + period : regime.label();
  }

  /** True if the last quarter is still, or the range falls by a like factor in every quarter. */
  private static boolean comesToRest(double[] signal, double scale) {
    double[] ranges = new double[4];
    Arrays.setAll(ranges, quarter -> range(signal, quarter));
    if (ranges[3] <= REST * scale) {
      return true;
    }
    double first = Math.log(ranges[0] / ranges[1]);
    double second = Math.log(ranges[1] / ranges[2]);
    double third = Math.log(ranges[2] / ranges[3]);
    double least = Math.min(first, Math.min(second, third));
    return least > 0.02 && least > 0.8 * Math.max(first, Math.max(second, third));
  }

  private static double range(double[] signal, int quarter) {
    int length = signal.length / 4;
    DoubleSummaryStatistics values =
        Arrays.stream(signal, quarter * length, (quarter + 1) * length).summaryStatistics();
    return values.getMax() - values.getMin();
  }

  private static double restingValue(double[] signal) {
    return Arrays.stream(signal, signal.length * 3 / 4, signal.length).average().orElseThrow();
  }

  /** The shortest period at which every maximum moves one way and ever more slowly, or 0. */
  private static int settlingPeriod(double[] maxima, double tolerance) {
    int longest = Math.min(MAX_SETTLING_PERIOD, maxima.length / MIN_SETTLING_CYCLES);
    for (int period = 1; period <= longest; period++) {
      boolean settling = true;
      for (int first = 0; first < period; first++) {
        settling &= slowsDown(maxima, first, period, tolerance);
      }
      if (settling) {
        return period;
      }
    }
    return 0;
  }

  private static boolean slowsDown(double[] maxima, int first, int period, double tolerance) {
    int cycles = (maxima.length - 1 - first) / period;
    double last = maxima[first + cycles * period];
    double middle = maxima[first + cycles / 2 * period];
    double way = Math.signum(last - maxima[first]);
    double farthest = way * maxima[first];
    for (int i = first; i < maxima.length; i += period) {
      farthest = Math.max(farthest, way * maxima[i]);
      if (way * maxima[i] < farthest - tolerance / 2) {
        return false;
      }
    }
    return Math.abs(last - middle) <= Math.max(tolerance, 0.8 * Math.abs(middle - maxima[first]));
  }
}
