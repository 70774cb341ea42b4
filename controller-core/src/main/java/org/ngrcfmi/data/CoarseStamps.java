package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Spreads rows over their stamp, where the clock was written more coarsely than they were taken.
 */
final class CoarseStamps {
  /** The share of the stamps that must have several rows; events are rarer. */
  private static final double REPEATING = 0.3;

  /** The first and the last stamp are not full, and so many others must show what is. */
  private static final int LEAST_STAMPS = 4;

  /** Rows before and after an event are two, so plain numbers need more to count as coarse. */
  private static final double ROWS_PER_NUMBER = 2.5;

  /** A column that changes in this share of the places keeps changing. */
  private static final double OFTEN = 0.25;

  private final double[] stamps;

  /** The first row of each stamp, and last the number of rows. */
  private final int[] starts;

  private final int count;

  private CoarseStamps(double[] stamps) {
    this.stamps = stamps;
    starts =
        IntStream.rangeClosed(0, stamps.length)
            .filter(row -> row == 0 || row == stamps.length || stamps[row] != stamps[row - 1])
            .toArray();
    count = starts.length - 1;
  }

  /**
   * The stamps themselves, if they are not coarse.
   *
   * @param calendar whether they are dates or clock times, which no simulation's events have
   */
  static double[] spread(
      CsvTable table,
      IntPredicate isTime,
      double[] stamps,
      boolean calendar,
      Consumer<String> notes) {
    var coarse = new CoarseStamps(stamps);
    if (coarse.count < LEAST_STAMPS
        || IntStream.range(0, coarse.count).filter(i -> coarse.size(i) > 1).count()
            < REPEATING * coarse.count
        || (!calendar && stamps.length < ROWS_PER_NUMBER * coarse.count)) {
      return stamps;
    }
    Cadence clock = Cadence.of(stamps);
    if (!clock.periodic() || !coarse.movesWithinStamps(table, isTime, calendar)) {
      return stamps;
    }
    notes.accept(
        "%s: the stamps count whole steps of %s s, so the rows of each are spread evenly over it"
            .formatted(table.file(), Numbers.plain(clock.step())));
    return coarse.times(clock.step());
  }

  /**
   * Some column moves within stamps as it does between them. At a simulation's events, its states
   * stand still.
   */
  private boolean movesWithinStamps(CsvTable table, IntPredicate isTime, boolean calendar) {
    boolean moves = false;
    for (int column = 0; column < table.names().size(); column++) {
      if (isTime.test(column) || table.names().get(column).isEmpty()) {
        continue;
      }
      int within = 0;
      int between = 0;
      for (int row = 1; row < stamps.length; row++) {
        if (!table.text(row, column).equals(table.text(row - 1, column))) {
          within += stamps[row] == stamps[row - 1] ? 1 : 0;
          between += stamps[row] == stamps[row - 1] ? 0 : 1;
        }
      }
      if (!calendar && within == 0 && between > OFTEN * count) {
        return false;
      }
      moves |= within > OFTEN * (stamps.length - count) && between > OFTEN * count;
    }
    return moves;
  }

  private double[] times(double tick) {
    int[] sizes = IntStream.range(1, count - 1).map(this::size).sorted().toArray();
    int usual = sizes[sizes.length / 2];
    boolean whole =
        Cadence.isRare(Arrays.stream(sizes).filter(size -> size != usual).count(), sizes.length);
    double[] times = new double[stamps.length];
    int from = 0;
    for (int to = 1; to <= count; to++) {
      if (to == count
          || !(stamp(to) > stamp(to - 1) && stamp(to) - stamp(to - 1) < Cadence.SKIP * tick)) {
        if (whole || !spreadEvenly(from, to, tick, times)) {
          spreadEach(from, to, tick, usual, times);
        }
        from = to;
      }
    }
    return times;
  }

  /**
   * In an unbroken stretch, the first stamp's rows end with it, and the last one's start with it.
   */
  private void spreadEach(int from, int to, double tick, int usual, double[] times) {
    for (int i = from; i < to; i++) {
      int parts = i == from || i == to - 1 ? Math.max(usual, size(i)) : size(i);
      int before = i == from ? parts - size(i) : 0;
      for (int row = starts[i]; row < starts[i + 1]; row++) {
        times[row] = stamp(i) + tick * (before + row - starts[i]) / parts;
      }
    }
  }

  /** For a step that does not divide the tick. Fails if a row would lie far from its stamp. */
  private boolean spreadEvenly(int from, int to, double tick, double[] times) {
    if (to - from < LEAST_STAMPS) {
      return false;
    }
    int rows = starts[to - 1] - starts[from + 1];
    double mean = (stamp(to - 1) - stamp(from + 1)) / rows;
    double step = Cadence.roundest(mean, mean / rows);
    for (int row = starts[from]; row < starts[to]; row++) {
      times[row] = stamp(from + 1) + (row - starts[from + 1]) * step;
      if (times[row] < stamps[row] - 2 * step || times[row] > stamps[row] + tick + step) {
        return false;
      }
    }
    return true;
  }

  private double stamp(int index) {
    return stamps[starts[index]];
  }

  private int size(int index) {
    return starts[index + 1] - starts[index];
  }
}
