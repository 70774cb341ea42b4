package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds values in a column that no plant produced. */
public final class Outliers {
  /** What loggers write for "no reading", but for the sign. */
  private static final Set<Double> SENTINELS =
      Set.of(
          999.0,
          999.25,
          999.9,
          999.99,
          9999.0,
          9999.9,
          9999.99,
          99999.0,
          999999.0,
          32767.0,
          32768.0,
          65535.0,
          2147483647.0,
          2147483648.0);

  private static final double HUGE = 1e30;

  /** A wild value lies this many widths of the usual range outside it. */
  private static final double WILD = 20;

  /** A longer excursion is taken for the plant's own. */
  private static final int LONGEST_SPIKE = 3;

  private Outliers() {}

  /**
   * The rows with a code for a missing reading, farther from all other values than those are
   * spread.
   */
  public static int[] sentinels(double[] values) {
    var others =
        Arrays.stream(values)
            .filter(value -> Double.isFinite(value) && !isCode(value))
            .summaryStatistics();
    double width = others.getMax() - others.getMin();
    return IntStream.range(0, values.length)
        .filter(
            row ->
                width > 0
                    && isCode(values[row])
                    && (values[row] < others.getMin() - width
                        || values[row] > others.getMax() + width))
        .toArray();
  }

  /** The rows of lone spikes, far outside the range of 98% of the values. */
  public static int[] spikes(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    int cut = Math.max(LONGEST_SPIKE, sorted.length / 100);
    if (sorted.length < 8 * cut) {
      return new int[0];
    }
    double low = sorted[cut];
    double high = sorted[sorted.length - 1 - cut];
    IntToDoubleFunction outside =
        row -> Math.max(low - values[row], values[row] - high) / (high - low);
    IntPredicate usual = row -> row >= 0 && row < values.length && outside.applyAsDouble(row) < 1;
    return IntStream.range(0, values.length)
        .filter(
            row ->
                high > low
                    && Double.isFinite(values[row])
                    && outside.applyAsDouble(row) > WILD
                    && returns(row, -1, usual, outside, values.length)
                    && returns(row, 1, usual, outside, values.length))
        .toArray();
  }

  /** Whether the usual range follows at once after the wild rows, with no decay between. */
  private static boolean returns(
      int row, int direction, IntPredicate usual, IntToDoubleFunction outside, int rows) {
    int next = row + direction;
    while (Math.abs(next - row) < LONGEST_SPIKE
        && next >= 0
        && next < rows
        && outside.applyAsDouble(next) > WILD) {
      next += direction;
    }
    return usual.test(next);
  }

  private static boolean isCode(double value) {
    return Double.isFinite(value)
        && (Math.abs(value) >= HUGE || SENTINELS.contains(Math.abs(value)));
  }
}
