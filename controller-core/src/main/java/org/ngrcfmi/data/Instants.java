package org.ngrcfmi.data;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A column of times to the nanosecond, for which one double has too few digits since 1970. */
final class Instants {
  private static final double NANOS = 1e9;

  private final double[] seconds;
  private final int[] nanos;

  Instants(int rows) {
    seconds = new double[rows];
    nanos = new int[rows];
    Arrays.fill(seconds, Double.NaN);
  }

  void set(int row, BigDecimal time) {
    BigDecimal rounded = time.setScale(9, RoundingMode.HALF_EVEN);
    BigDecimal whole = rounded.setScale(0, RoundingMode.FLOOR);
    seconds[row] = whole.doubleValue();
    nanos[row] = rounded.subtract(whole).unscaledValue().intValue();
  }

  /** Seconds since the earliest, and NaN in rows that were not set. */
  double[] fromEarliest() {
    int first =
        IntStream.range(0, seconds.length)
            .filter(row -> !Double.isNaN(seconds[row]))
            .reduce((a, b) -> since(a, b) < 0 ? b : a)
            .orElse(0);
    return IntStream.range(0, seconds.length).mapToDouble(row -> since(first, row)).toArray();
  }

  private double since(int origin, int row) {
    return ((seconds[row] - seconds[origin]) * NANOS + (nanos[row] - nanos[origin])) / NANOS;
  }
}
