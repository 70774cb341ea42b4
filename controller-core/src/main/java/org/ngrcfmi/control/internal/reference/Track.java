package org.ngrcfmi.control.internal.reference;

import org.ngrcfmi.data.Series;

/**
 * A planned route as tables with one row per sample. After the last row comes {@code loopRow}.
 *
 * @param reference the signals
 * @param feedForward the commands for a plant that is exactly on the reference
 * @param disturbanceFeedForward the change of the commands that makes up for one unit of offset of
 *     the parameter
 * @param gains per actuator, its feedback gain on each element of the state; no columns if unused
 * @param firstEntry the first row at which the plant is looked for
 * @param entries how many rows from there are tried: one cycle of the initial orbit
 * @param switchRow where the transition begins
 * @param holdRow where it has ended
 */
public record Track(
    Series reference,
    Series feedForward,
    Series disturbanceFeedForward,
    Series gains,
    int firstEntry,
    int entries,
    int switchRow,
    int holdRow,
    int loopRow) {

  public int next(int row) {
    return row + 1 == reference.rows() ? loopRow : row + 1;
  }

  public Track withReference(Series other) {
    return new Track(
        other,
        feedForward,
        disturbanceFeedForward,
        gains,
        firstEntry,
        entries,
        switchRow,
        holdRow,
        loopRow);
  }

  public Track withCommands(Series feedForward, Series disturbanceFeedForward, Series gains) {
    return new Track(
        reference,
        feedForward,
        disturbanceFeedForward,
        gains,
        firstEntry,
        entries,
        switchRow,
        holdRow,
        loopRow);
  }

  /** How much a signal changes per sample at a row. */
  double tangent(int row, int signal) {
    return 0.5 * (reference.get(next(row), signal) - reference.get(row - 1, signal));
  }

  /** A signal {@code lead} samples after a row, on the parabola through the nearest three. */
  public double between(int row, double lead, int signal) {
    double here = reference.get(row, signal);
    double tangent = tangent(row, signal);
    double bend = reference.get(next(row), signal) - here - tangent;
    return here + lead * (tangent + lead * bend);
  }
}
