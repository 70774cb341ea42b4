package org.ngrcfmi.control;

import java.util.Arrays;
import org.ejml.data.SingularMatrixException;
import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.data.Series;

/** Adds time-varying linear-quadratic feedback to a track. */
final class TimeVaryingLqr {
  /** Backward passes over the loop, so that its end sees the cost of going round again. */
  private static final int LOOP_PASSES = 2;

  /** A transition that the model misses by more than this, in deviations, is drawn anew. */
  private static final double FEASIBLE = 0.01;

  private final PlantModel model;
  private final double[] scale;
  private final SimpleMatrix errorWeights;
  private final SimpleMatrix controlWeights;

  /**
   * {@code controlWeights} weigh the squared changes of the commands against the squared errors.
   */
  TimeVaryingLqr(
      PlantModel model, double[] scale, SimpleMatrix errorWeights, SimpleMatrix controlWeights) {
    this.errorWeights = errorWeights;
    this.model = model;
    this.scale = scale;
    this.controlWeights = controlWeights;
  }

  /**
   * Few actuators cannot follow just any transition. Where they cannot, the way that they take on
   * the model becomes the reference, so that limits and the supervisor judge what will happen.
   *
   * @throws SingularMatrixException if the cost or the model overflows, as when an unstable mode is
   *     out of reach
   */
  Track design(Track wanted) {
    Track first = backwards(wanted);
    double[][] reference = first.reference().toRows();
    double[][] commanded = wanted.feedForward().toRows();
    if (drive(first, reference, commanded) <= FEASIBLE) {
      return first;
    }
    return backwards(
        wanted
            .withReference(Series.of(reference))
            .withCommands(Series.of(commanded), wanted.disturbanceFeedForward(), Series.of()));
  }

  /** The cost to go from an error e is eᵀ·P·e + 2·pᵀ·e, built backwards along the track. */
  private Track backwards(Track track) {
    int size = model.stateSize();
    SimpleMatrix q = new SimpleMatrix(size, size);
    q.insertIntoThis(0, 0, errorWeights);
    int rows = track.reference().rows();
    var commands = new CommandTables(track);
    double[][] gains = new double[rows][controlWeights.getNumRows() * size];
    SimpleMatrix quadratic = q;
    SimpleMatrix linear = new SimpleMatrix(size, 2);
    for (int pass = 1; pass <= LOOP_PASSES; pass++) {
      int first = pass < LOOP_PASSES ? track.loopRow() : track.firstEntry();
      for (int row = rows - 1; row >= first; row--) {
        var at = new Linearisation(model, track, row, scale);
        SimpleMatrix a = at.byState();
        SimpleMatrix b = at.byCommand();
        SimpleMatrix btp = b.transpose().mult(quadratic);
        SimpleMatrix inverse = controlWeights.plus(btp.mult(b)).invert();
        SimpleMatrix gain = inverse.mult(btp.mult(a));
        SimpleMatrix slope = quadratic.mult(at.drift()).plus(linear);
        commands.cancel(row, inverse.mult(b.transpose().mult(slope)));
        Arrays.setAll(gains[row], i -> gain.get(i) / scale[i % scale.length]);
        SimpleMatrix closed = a.minus(b.mult(gain));
        linear = closed.transpose().mult(slope);
        // This form keeps P symmetric and positive under rounding.
        quadratic =
            q.plus(closed.transpose().mult(quadratic).mult(closed))
                .plus(gain.transpose().mult(controlWeights).mult(gain));
      }
    }
    return commands.track(Series.of(gains));
  }

  /**
   * Overwrites the rows from the switch to the loop with what the model does under a track's law.
   *
   * @return the largest error on the way
   */
  private double drive(Track track, double[][] reference, double[][] commanded) {
    double[] state = model.stateAt(track.reference(), track.switchRow());
    double largest = 0;
    for (int row = track.switchRow(); row < track.loopRow(); row++) {
      double[] planned = model.stateAt(track.reference(), row);
      commanded[row] = track.feedForward().row(row);
      for (int i = 0; i < state.length; i++) {
        double error = planned[i] - state[i];
        largest = Math.max(largest, Math.abs(error) / scale[i % scale.length]);
        for (int j = 0; j < commanded[row].length; j++) {
          commanded[row][j] += track.gains().get(row, j * state.length + i) * error;
        }
      }
      reference[row] = Arrays.copyOf(state, scale.length);
      model.advance(state, commanded[row]);
    }
    if (!Double.isFinite(largest)) {
      throw new SingularMatrixException("the model diverges under the law");
    }
    return largest;
  }
}
