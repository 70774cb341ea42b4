package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How often something was logged.
 *
 * @param step the seconds between entries, or if they are not periodic, between the closest
 * @param periodic whether nearly all entries are about one step apart
 */
record Cadence(double step, boolean periodic) {
  /** An interval of more than this many steps has lost or skipped an entry. */
  static final double SKIP = 1.5;

  /** A periodic log may lose this share of its entries, or two. */
  private static final double LOST = 0.1;

  private static final int MAX_DIGITS = 10;

  /** Fewer than two different times have an infinite step. */
  static Cadence of(double[] times) {
    double[] intervals = intervals(times);
    if (intervals.length == 0) {
      return new Cadence(Double.POSITIVE_INFINITY, false);
    }
    double[] usual = around(intervals, intervals[(intervals.length - 1) / 2]);
    boolean periodic = isRare(intervals.length - usual.length, intervals.length);
    double[] steps =
        periodic ? usual : around(intervals, intervals[(int) (LOST * intervals.length)]);
    return new Cadence(roundMean(steps, intervals.length - steps.length), periodic);
  }

  /** Whether so few among so many entries are mishaps, and no way of logging. */
  static boolean isRare(long count, long entries) {
    return count <= Math.max(Math.min(2, Math.floor(entries / 3.0)), LOST * entries);
  }

  /** The positive intervals, from the shortest. */
  static double[] intervals(double[] times) {
    return IntStream.range(1, times.length)
        .mapToDouble(i -> times[i] - times[i - 1])
        .filter(interval -> interval > 0)
        .sorted()
        .toArray();
  }

  /**
   * The roundest step that sorted intervals allow. Their jitter cancels, but at the ends and at the
   * {@code breaks} where others were left out.
   */
  static double roundMean(double[] intervals, int breaks) {
    return roundest(
        Arrays.stream(intervals).average().orElseThrow(),
        (intervals[intervals.length - 1] - intervals[0])
            * Math.sqrt(1 + breaks)
            / intervals.length);
  }

  static double roundest(double value, double uncertainty) {
    for (int digits = 1; ; digits++) {
      double round = Double.parseDouble(Numbers.rounded(value, digits));
      if (digits == MAX_DIGITS || Math.abs(round - value) <= uncertainty) {
        return round;
      }
    }
  }

  private static double[] around(double[] intervals, double usual) {
    return Arrays.stream(intervals)
        .filter(interval -> interval >= (2 - SKIP) * usual && interval <= SKIP * usual)
        .toArray();
  }
}
