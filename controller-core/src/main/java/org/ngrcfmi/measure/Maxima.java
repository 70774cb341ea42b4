package org.ngrcfmi.measure;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A signal's local maxima, each refined by a parabola through three samples, and their period. */
public final class Maxima {
  /** Unless told otherwise, maxima are equal within this share of the signal's range. */
  public static final double RESOLUTION = 1e-3;

  private static final int MAX_PERIOD = 64;
  private static final int MIN_CYCLES = 3;

  private final double[] values;
  private final int[] rows;
  private final double tolerance;

  private Maxima(double[] values, int[] rows, double tolerance) {
    this.rows = rows;
    this.values = values;
    this.tolerance = tolerance;
  }

  public static Maxima of(double[] signal) {
    return of(signal, RESOLUTION);
  }

  /** Maxima count as equal within the share {@code resolution} of the signal's range. */
  public static Maxima of(double[] signal, double resolution) {
    DoubleStream.Builder values = DoubleStream.builder();
    IntStream.Builder rows = IntStream.builder();
    double worstThirdDifference = 0;
    for (int i = 2; i + 2 < signal.length; i++) {
      double before = signal[i - 1];
      double after = signal[i + 1];
      if (signal[i] > before && signal[i] >= after) {
        double curvature = (before - signal[i]) + (after - signal[i]);
        values.add(signal[i] - (after - before) * (after - before) / (8 * curvature));
        rows.add(i);
        double rising = after - 3 * signal[i] + 3 * before - signal[i - 2];
        double falling = signal[i + 2] - 3 * after + 3 * signal[i] - before;
        worstThirdDifference =
            Math.max(worstThirdDifference, Math.max(Math.abs(rising), Math.abs(falling)));
      }
    }
    DoubleSummaryStatistics range = Arrays.stream(signal).summaryStatistics();
    // Within half a sample of its middle point, a parabola errs by up to 1/16 of the third
    // difference. In a coarsely sampled signal that error, not the motion, sets maxima apart.
    double tolerance =
        Math.max(resolution * (range.getMax() - range.getMin()), worstThirdDifference / 16);
    return new Maxima(values.build().toArray(), rows.build().toArray(), tolerance);
  }

  /** The maxima in the order in which they occur. */
  public double[] values() {
    return values.clone();
  }

  /** The sample at which each occurs. */
  public int[] rows() {
    return rows.clone();
  }

  /** How far maxima may differ and count as equal: the resolution, or the parabola's error. */
  public double tolerance() {
    return tolerance;
  }

  /** The fewest maxima per cycle, up to 64, with which three or more cycles all repeat. */
  public OptionalInt period() {
    return IntStream.rangeClosed(1, Math.min(MAX_PERIOD, values.length / MIN_CYCLES))
        .filter(period -> spread(period) <= tolerance && isSharperThanItsDivisors(period))
        .findFirst();
  }

  /**
   * A chaotic band a little wider than the tolerance can slip under it at some long period, by
   * chance. A true longer period explains most of the spread that its divisors leave.
   */
  private boolean isSharperThanItsDivisors(int period) {
    return IntStream.range(1, period)
        .filter(divisor -> period % divisor == 0)
        .allMatch(divisor -> spread(divisor) > 2 * spread(period));
  }

  /** The largest difference between maxima that lie whole periods apart. */
  private double spread(int period) {
    double spread = 0;
    for (int first = 0; first < period; first++) {
      double low = values[first];
      double high = low;
      for (int i = first + period; i < values.length; i += period) {
        low = Math.min(low, values[i]);
        high = Math.max(high, values[i]);
      }
      spread = Math.max(spread, high - low);
    }
    return spread;
  }
}
