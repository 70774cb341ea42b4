package org.ngrcfmi.cosim;

import java.util.Arrays;
import java.util.Objects;
import org.ngrcfmi.cosim.internal.Wiring;

/** A read-only view of consecutive rows, with one column per observed variable. */
public final class Rows {
  private final double[] frames;
  private final int stride;
  private final int[] cells;
  private int firstFrame;
  private long firstStep;
  private int count;

  Rows(double[] frames, int stride, int[] cells) {
    this.frames = frames;
    this.stride = stride;
    this.cells = cells;
  }

  void show(int firstFrame, long firstStep, int count) {
    this.firstFrame = firstFrame;
    this.firstStep = firstStep;
    this.count = count;
  }

  public int count() {
    return count;
  }

  public int columns() {
    return cells.length;
  }

  /** How many steps the run had taken at {@code row}. */
  public long step(int row) {
    return firstStep + row;
  }

  public double time(int row) {
    return frames[start(row) + Wiring.TIME];
  }

  /** Columns are numbered in the order of the {@link Orchestrator#observe} calls. */
  public double value(int row, int column) {
    return frames[start(row) + cells[column]];
  }

  /** A copy of a row's values. */
  public double[] row(int row) {
    double[] values = new double[cells.length];
    Arrays.setAll(values, column -> value(row, column));
    return values;
  }

  private int start(int row) {
    return (firstFrame + Objects.checkIndex(row, count)) * stride;
  }
}
