package org.ngrcfmi.app.report;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Keeps a bounded number of a trace's rows: all of those around the switch, and from each stretch
 * elsewhere those in which a column is lowest or highest. Every row kept is a row of the trace.
 */
final class Thinner implements Consumer<double[]> {
  static final int BEFORE_SWITCH = 5000;
  static final int AFTER_SWITCH = 11_000;
  static final int TAIL = 4096;

  private static final int MAX_STRETCHES = 1000;
  private static final int MIN_STRETCHES = 50;
  private static final int VALUE_BUDGET = 450_000;

  private final int switchRow;
  private final int stretch;
  private final NavigableMap<Integer, double[]> kept = new TreeMap<>();
  private final Deque<double[]> tail = new ArrayDeque<>();

  /** For each column, the lowest and then the highest row of this stretch, and their numbers. */
  private final double[][] extremes;

  private final int[] numbers;
  private int rows;

  private Thinner(int columns, int switchRow, int stretch) {
    this.switchRow = switchRow;
    this.stretch = stretch;
    extremes = new double[2 * columns][];
    numbers = new int[2 * columns];
  }

  static Thinner around(int columns, int expectedRows, int switchRow) {
    int stretches = VALUE_BUDGET / (2 * columns * columns);
    return new Thinner(
        columns,
        switchRow,
        1 + expectedRows / Math.max(MIN_STRETCHES, Math.min(MAX_STRETCHES, stretches)));
  }

  /** For a trace with no switch. It keeps about {@code most} rows, or all if there are no more. */
  static Thinner evenly(int columns, int expectedRows, int most) {
    long stretch = expectedRows <= most ? 1 : 1 + 2L * columns * expectedRows / most;
    return new Thinner(columns, -AFTER_SWITCH, (int) stretch);
  }

  @Override
  public void accept(double[] row) {
    if (rows % stretch == 0) {
      keepExtremes();
      Arrays.fill(extremes, row);
      Arrays.fill(numbers, rows);
    }
    for (int i = 0; i < extremes.length; i++) {
      double best = extremes[i][i / 2];
      if (i % 2 == 0 ? row[i / 2] < best : row[i / 2] > best) {
        extremes[i] = row;
        numbers[i] = rows;
      }
    }
    if (rows == 0 || (rows >= switchRow - BEFORE_SWITCH && rows <= switchRow + AFTER_SWITCH)) {
      kept.put(rows, row);
    }
    tail.addLast(row);
    if (tail.size() > TAIL) {
      tail.removeFirst();
    }
    rows++;
  }

  int rows() {
    return rows;
  }

  int switchRow() {
    return switchRow;
  }

  /** The rows to draw, by their numbers. */
  NavigableMap<Integer, double[]> kept() {
    if (rows > 0) {
      keepExtremes();
      kept.put(rows - 1, tail.getLast());
    }
    return kept;
  }

  /** The unbroken rows around the switch. */
  NavigableMap<Integer, double[]> aroundSwitch() {
    return kept.subMap(switchRow - BEFORE_SWITCH, true, switchRow + AFTER_SWITCH, true);
  }

  /** The last rows, from the second half of the time after the switch. */
  List<double[]> settled() {
    int count = Math.min(tail.size(), Math.max(0, (rows - switchRow) / 2));
    return List.copyOf(tail).subList(tail.size() - count, tail.size());
  }

  private void keepExtremes() {
    for (int i = 0; rows > 0 && i < extremes.length; i++) {
      kept.put(numbers[i], extremes[i]);
    }
  }
}
