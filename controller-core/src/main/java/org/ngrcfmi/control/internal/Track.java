package org.ngrcfmi.control.internal;

import org.ngrcfmi.data.Series;

/**
 * A planned route as tables with one row per sample. After the last row comes {@code loopRow}.
 *
 * @param reference the signals
 * @param feedForward the commands for a plant that is exactly on the reference
 * @param gains per actuator, its feedback gain on each element of the state; no columns if unused
 * @param firstEntry the first row at which the plant is looked for
 * @param entries how many rows from there are tried: one cycle of the initial orbit
 * @param switchRow where the transition begins
 * @param holdRow where it has ended
 */
public record Track(
    Series reference,
    Series feedForward,
    Series gains,
    int firstEntry,
    int entries,
    int switchRow,
    int holdRow,
    int loopRow) {

  public int next(int row) {
    return row + 1 == reference.rows() ? loopRow : row + 1;
  }
}
