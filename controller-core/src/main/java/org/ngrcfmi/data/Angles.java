package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Unwraps an angle that starts again with each turn: in degrees, radians or an encoder's counts.
 */
final class Angles {
  /** Rounding may take a value this share of a turn beyond its end. */
  private static final double ROUNDING = 1e-3;

  /** A smooth angle changes its speed by less than this share of a turn in a sample. */
  private static final double SMOOTH = 0.05;

  private static final int LEAST_ROWS = 10;

  private Angles() {}

  /** Unwraps in place, and gives the size of a turn; or leaves values that do not wrap. */
  static OptionalDouble unwrap(double[] values) {
    int[] rows =
        IntStream.range(0, values.length).filter(i -> Double.isFinite(values[i])).toArray();
    double[] known = Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
    if (known.length < LEAST_ROWS) {
      return OptionalDouble.empty();
    }
    var range = Arrays.stream(known).summaryStatistics();
    boolean signed = range.getMin() < 0;
    double extent = signed ? 2 * Math.max(-range.getMin(), range.getMax()) : range.getMax();
    for (double turn :
        turns(known).filter(t -> extent <= (1 + ROUNDING) * t && extent > t / 2).toArray()) {
      int[] laps = laps(known, turn);
      if (runsThrough(known, laps, turn)) {
        int shift = shift(known, laps, turn);
        for (int i = 0; i < rows.length; i++) {
          values[rows[i]] += (laps[i] + shift) * turn;
        }
        return OptionalDouble.of(turn);
      }
    }
    return OptionalDouble.empty();
  }

  /** Encoders count from 2^10 to 2^32 in a turn. */
  private static DoubleStream turns(double[] values) {
    boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    return DoubleStream.concat(
        DoubleStream.of(360, 2 * Math.PI),
        IntStream.rangeClosed(10, whole ? 32 : 0).mapToDouble(bits -> 1L << bits));
  }

  private static int[] laps(double[] values, double turn) {
    int[] laps = new int[values.length];
    for (int i = 1; i < laps.length; i++) {
      laps[i] = laps[i - 1] - (int) Math.rint((values[i] - values[i - 1]) / turn);
    }
    return laps;
  }

  /**
   * Whether it wraps, and then goes on as smoothly as elsewhere. A level that is dumped or switched
   * does not, unless it jumps by just a turn.
   */
  private static boolean runsThrough(double[] values, int[] laps, double turn) {
    DoubleStream.Builder atWraps = DoubleStream.builder();
    DoubleStream.Builder elsewhere = DoubleStream.builder();
    for (int i = 2; i < values.length; i++) {
      double bend =
          values[i]
              - 2 * values[i - 1]
              + values[i - 2]
              + turn * (laps[i] - 2 * laps[i - 1] + laps[i - 2]);
      (laps[i] != laps[i - 1] || laps[i - 1] != laps[i - 2] ? atWraps : elsewhere)
          .add(Math.abs(bend));
    }
    double[] wraps = atWraps.build().sorted().toArray();
    double[] others = elsewhere.build().sorted().toArray();
    if (wraps.length == 0 || others.length == 0) {
      return false;
    }
    double usual = others[(int) (0.95 * others.length)];
    return usual < SMOOTH * turn && wraps[wraps.length / 2] <= 2 * usual + ROUNDING * turn;
  }

  /**
   * An angle that only swings across its end comes to lie around zero, or else around half a turn.
   */
  private static int shift(double[] values, int[] laps, double turn) {
    var range =
        IntStream.range(0, laps.length)
            .mapToDouble(i -> values[i] + laps[i] * turn)
            .summaryStatistics();
    return range.getMax() - range.getMin() < turn
        ? -(int) Math.floor(range.getAverage() / turn + 0.25)
        : 0;
  }
}
