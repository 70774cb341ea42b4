package org.ngrcfmi.app.simulate;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One column of an input file as a function of time. Continuous values are joined by straight lines
 * and others are held; the first and last values hold outside the table. Of several rows at one
 * time, the last applies from that time on.
 */
final class Trajectory {
  private final double[] times;
  private final double[] values;
  private final boolean continuous;

  Trajectory(double[] times, double[] values, boolean continuous) {
    this.times = times;
    this.values = values;
    this.continuous = continuous;
  }

  double at(double time) {
    return at(time, 0);
  }

  /** A row at most {@code slack} after {@code time} counts as reached. */
  double at(double time, double slack) {
    int later = 0;
    for (int end = times.length; later < end; ) {
      int middle = (later + end) >>> 1;
      if (times[middle] <= time + slack) {
        later = middle + 1;
      } else {
        end = middle;
      }
    }
    int row = Math.max(0, later - 1);
    if (!continuous || later == 0 || later == times.length || values[row] == values[later]) {
      return values[row];
    }
    // This form rounds as FMPy's does. An FMU's own solver magnifies any difference to its
    // tolerance.
    double weight = Math.min(1, (times[later] - time) / (times[later] - times[row]));
    return weight * values[row] + (1 - weight) * values[later];
  }

  DoubleStream jumps() {
    return IntStream.range(1, times.length)
        .filter(
            row -> values[row] != values[row - 1] && (!continuous || times[row] == times[row - 1]))
        .mapToDouble(row -> times[row]);
  }

  double firstTime() {
    return times[0];
  }
}
