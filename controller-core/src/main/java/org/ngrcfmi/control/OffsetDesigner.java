package org.ngrcfmi.control;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.estimator.OffsetEstimator;

/**
 * Designs the integral action on a held signal, from the closed loop's response at the set point.
 *
 * @param lag the area between that response to a step and its end, in samples
 */
record OffsetDesigner(OffsetEstimator.Tables tables, double lag) {
  /** The estimate takes in this share of an error within the lag, which damps it well. */
  private static final double PACE = 0.5;

  private static final int MAX_SAMPLES = 20_000;

  /**
   * Empty if the commands cannot shift the signal at rest, or the loop does not settle.
   *
   * @param at the model at the set point, with errors in units of {@code scale}
   * @param feedback the commands by each element of that error
   */
  static Optional<OffsetDesigner> of(
      Linearisation at, SimpleMatrix feedback, double[] scale, int signal, int sensor) {
    SimpleMatrix b = at.byCommand();
    SimpleMatrix closed = at.byState().minus(b.mult(feedback));
    SimpleMatrix rest =
        SimpleMatrix.identity(closed.getNumRows()).minus(closed).pseudoInverse().mult(b);
    SimpleMatrix effects = rest.getRow(signal);
    // Each actuator counts by its effect on the whole state, so that its unit does not matter.
    var commands = new SimpleMatrix(b.getNumCols(), 1);
    for (int j = 0; j < b.getNumCols(); j++) {
      commands.set(
          j, effects.get(j) / Math.max(Double.MIN_NORMAL, b.getColumn(j).dot(b.getColumn(j))));
    }
    commands = commands.divide(effects.dot(commands));
    SimpleMatrix error = rest.mult(commands);
    double size = error.normF();
    // A command acts one sample late at the most, and shows in the sample after.
    double lag = 2;
    for (int sample = 0; sample < MAX_SAMPLES && error.normF() > 1e-3; sample++) {
      lag += Math.abs(error.get(signal));
      error = closed.mult(error);
    }
    if (!(size < 1e3 && error.normF() <= 1e-3)) {
      return Optional.empty();
    }
    return Optional.of(
        new OffsetDesigner(
            new OffsetEstimator.Tables(
                signal,
                sensor,
                PACE / lag,
                list(effects.scale(scale[signal])),
                list(commands.divide(scale[signal]))),
            lag));
  }

  private static List<Double> list(SimpleMatrix vector) {
    return IntStream.range(0, vector.getNumElements()).mapToObj(vector::get).toList();
  }
}
