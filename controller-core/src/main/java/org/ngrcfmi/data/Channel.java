package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A column's entries at their own times, and what it did between them. */
final class Channel {
  /** So many changes by the least amount, with no repeat among them, are no chance. */
  private static final int LEAST_CHANGES = 10;

  /** Changes within this factor of each other are of one size. */
  private static final double ALIKE = 1.5;

  /** An irregular signal that never moves within so many steps is set, and does not drift. */
  private static final double STEPWISE = 4;

  /** A pause this many times the longest of nine in ten intervals is an outage. */
  private static final double OUTAGE = 10;

  /** Stamps within this share of a step belong to one scan. */
  private static final double SCAN = 0.1;

  /** An input that is polled once a step may be stamped this share of one ahead of the signals. */
  private static final double LEAD = 0.25;

  final String name;
  final double[] time;
  final Cadence cadence;

  /** Whether an entry is written only when the value has changed by a least amount, if ever. */
  final boolean onChange;

  private final double[] values;
  private final int[] lines;
  private final boolean repeats;
  private final double longestPause;
  private final double largestChange;

  /** Takes the rows from {@code from} up to {@code to}, over which time does not fall. */
  Channel(Readings readings, double[] times, int from, int to) {
    name = readings.name;
    int[] all =
        IntStream.range(from, to)
            .filter(row -> readings.hasEntry(row) && Double.isFinite(times[row]))
            .toArray();
    int[] rows =
        IntStream.range(0, all.length)
            .filter(i -> i + 1 == all.length || times[all[i + 1]] != times[all[i]])
            .map(i -> all[i])
            .toArray();
    time = Arrays.stream(rows).mapToDouble(row -> times[row]).toArray();
    values = Arrays.stream(rows).mapToDouble(row -> readings.values[row]).toArray();
    lines = Arrays.stream(rows).map(row -> readings.lines[row]).toArray();
    cadence = Cadence.of(time);
    double[] intervals = Cadence.intervals(time);
    longestPause = intervals.length == 0 ? 0 : OUTAGE * intervals[9 * (intervals.length - 1) / 10];
    repeats = intervals().anyMatch(i -> !skips(i) && change(i) == 0);
    double[] next = changes(i -> !skips(i));
    double[] afterPauses = changes(this::skips);
    double[] changes = changes(i -> true);
    largestChange = next.length == 0 ? 0 : next[next.length - 1];
    long least = Arrays.stream(changes).filter(change -> change < ALIKE * changes[0]).count();
    // Compression skips entries too, but those on straight lines, over which the value moves on.
    onChange =
        changes.length == 0
            || (!repeats
                && least >= Math.min(LEAST_CHANGES, changes.length)
                && median(afterPauses) < ALIKE * median(next));
  }

  /**
   * Whether the rows with no entry are how the column is logged, and not readings that got lost.
   */
  static boolean isSparse(Readings readings, double[] times) {
    long pauses = readings.pauses();
    return pauses > 0
        && (!Cadence.isRare(pauses, readings.entries())
            || new Channel(readings, times, 0, times.length).onChange);
  }

  /**
   * A signal's value, or NaN. One that is logged on change holds until the scan before its next
   * entry, and any other follows a straight line.
   *
   * @param pace the step of the signal that the samples follow
   */
  double signalAt(double now, double step, double pace) {
    double scan = Math.min(step, cadence.step());
    int before = entryAt(now + SCAN * scan);
    if (before < 0) {
      return time[0] - now <= SCAN * step ? values[0] : Double.NaN;
    }
    if (now - time[before] <= SCAN * scan
        || (!cadence.periodic() && cadence.step() > STEPWISE * pace)) {
      return values[before];
    }
    if (before + 1 == time.length) {
      return onChange ? values[before] : Double.NaN;
    }
    if (!bridges(before)) {
      return Double.NaN;
    }
    double start = onChange && skips(before) ? time[before + 1] - scan : time[before];
    double share = Math.max(0, (now - start) / (time[before + 1] - start));
    return share == 0
        ? values[before]
        : values[before] + share * (values[before + 1] - values[before]);
  }

  /** The mean of an input over a step, as each entry holds until the next; or NaN. */
  double inputOver(double now, double step) {
    if (cadence.periodic() && Math.abs(cadence.step() - step) < SCAN * step) {
      return heldAt(now + (1 - LEAD) * step, step);
    }
    double slack = SCAN * Math.min(step, cadence.step());
    double first = heldAt(now + slack, step);
    double mean = first;
    for (int i = entryAt(now + slack) + 1; i < time.length && time[i] < now + step - slack; i++) {
      mean += (values[i] - (i == 0 ? first : values[i - 1])) * (now + step - time[i]) / step;
    }
    return mean;
  }

  /** The line of the entry that holds at this time, or else of the first. */
  int lineAt(double now) {
    return lines[Math.max(0, entryAt(now))];
  }

  /** Whether the signal is known between this entry and the next. */
  boolean bridges(int entry) {
    if (!skips(entry)) {
      return true;
    }
    // Had a signal that is logged on change moved that far, it would have been logged on its way.
    return onChange
        ? change(entry) <= 2 * largestChange || largestChange == 0
        : !cadence.periodic() && time[entry + 1] - time[entry] <= longestPause;
  }

  /** Silence means no change, unless the input is polled. */
  private double heldAt(double now, double step) {
    int entry = entryAt(now);
    if (entry < 0) {
      return Double.NaN;
    }
    boolean polled =
        cadence.periodic()
            && !onChange
            && time.length > LEAST_CHANGES
            && (repeats || cadence.step() < Cadence.SKIP * step);
    boolean overdue =
        (entry + 1 == time.length || skips(entry)) && now - time[entry] >= cadence.step();
    return polled && overdue ? Double.NaN : values[entry];
  }

  private int entryAt(double now) {
    int found = Arrays.binarySearch(time, now);
    return found >= 0 ? found : -found - 2;
  }

  private IntStream intervals() {
    return IntStream.range(0, time.length - 1);
  }

  private boolean skips(int entry) {
    return time[entry + 1] - time[entry] > Cadence.SKIP * cadence.step();
  }

  /** The sizes of the changes after these entries, from the least. */
  private double[] changes(IntPredicate entries) {
    return intervals()
        .filter(entries)
        .mapToDouble(this::change)
        .filter(c -> c > 0)
        .sorted()
        .toArray();
  }

  private static double median(double[] sorted) {
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  private double change(int entry) {
    return Math.abs(values[entry + 1] - values[entry]);
  }
}
