package org.ngrcfmi.control.internal;

import org.ngrcfmi.control.internal.estimator.OffsetEstimator;
import org.ngrcfmi.control.internal.estimator.StateEstimator;
import org.ngrcfmi.control.internal.law.LinearFeedback;
import org.ngrcfmi.control.internal.reference.PlannedTrajectory;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.control.internal.supervisor.TransitionSupervisor;

/**
 * The controller of a transition, in Java: a planned trajectory, an estimator, a linear law and a
 * supervisor. {@code transition.c} performs the same operations in the same order, and a test holds
 * the two equal.
 */
public final class TransitionController {
  private final PlannedTrajectory trajectory;
  private final StateEstimator estimator;
  private final OffsetEstimator offset;
  private final LinearFeedback law;
  private final TransitionSupervisor supervisor;
  private final Limits limits;
  private final double[] state;
  private final double[] command;
  private final double[] wanted;
  private final double[] reference;
  private Phase phase = Phase.IDLE;

  public TransitionController(LawTables tables) {
    trajectory = new PlannedTrajectory(tables.reference());
    estimator = new StateEstimator(tables.estimator(), tables.newModel());
    offset = new OffsetEstimator(tables.offset());
    law = new LinearFeedback(tables.law());
    supervisor = new TransitionSupervisor(tables.supervisor());
    limits = tables.limits();
    state = estimator.state();
    command = limits.neutral();
    wanted = new double[command.length];
    reference = trajectory.track().reference().row(trajectory.track().firstEntry());
  }

  public Phase phase() {
    return phase;
  }

  public double[] command() {
    return command.clone();
  }

  /** The reference for the end of the last sample. */
  public double[] reference() {
    return reference.clone();
  }

  /**
   * Takes the measurements at the start of a sample. The commands are for that sample, or if {@code
   * delayed} for the next.
   */
  public void step(double[] measured, boolean enabled, boolean delayed, double gain) {
    if (!enabled) {
      phase = Phase.IDLE;
      trajectory.unlock();
    } else if (phase != Phase.FAULT) {
      observe(measured);
    }
    if (trajectory.locked() && phase != Phase.FAULT) {
      follow(delayed, gain);
    }
    if (!trajectory.locked() || phase == Phase.FAULT) {
      limits.rest(command, phase == Phase.FAULT);
    }
  }

  private void observe(double[] measured) {
    if (phase == Phase.IDLE) {
      supervisor.start();
    }
    boolean sound = true;
    for (double value : measured) {
      sound &= Double.isFinite(value);
    }
    boolean copes = supervisor.copes(sound);
    if (!sound) {
      phase = copes && trajectory.locked() ? phase : Phase.FAULT;
      return;
    }
    if (!trajectory.locked()) {
      phase = Phase.SYNCHRONISING;
      double lead = trajectory.watch(measured);
      trajectory.track().reference().copyRow(trajectory.row() + 1, reference, 0);
      if (!trajectory.locked()) {
        return;
      }
      trajectory.history(lead, state, state.length - 1);
      estimator.start();
      offset.start();
      law.start(lead);
    }
    estimator.measure(measured);
    trajectory.slip(state);
    if (law.isFull()) {
      offset.measure(trajectory.track().reference(), trajectory.row(), state, measured);
    }
    supervise(measured);
  }

  private void supervise(double[] measured) {
    if (!supervisor.knows(state)) {
      phase = Phase.FAULT;
      return;
    }
    double deviation = trajectory.squaredDeviation(state);
    if (phase == Phase.SYNCHRONISING) {
      if (supervisor.missesEntry(deviation)) {
        trajectory.unlock();
      } else if (supervisor.waitsInVain()) {
        phase = Phase.FAULT;
      }
    } else if (supervisor.loses(deviation + estimator.squaredResidual(measured))) {
      // The residual counts, since feedback holds an estimate on the reference wherever the plant
      // is.
      phase = Phase.FAULT;
    }
  }

  private void follow(boolean delayed, double gain) {
    Track track = trajectory.track();
    int row = delayed ? track.next(trajectory.row()) : trajectory.row();
    if (delayed) {
      estimator.predict(command, true);
    }
    if (!law.demand(track, row, state, gain, wanted)) {
      phase = Phase.FAULT;
      return;
    }
    offset.cancel(wanted);
    limits.issue(command, wanted);
    offset.issued(wanted, command);
    if (!delayed) {
      estimator.predict(command, false);
    }
    if (row >= track.switchRow()) {
      phase = row >= track.holdRow() ? Phase.HOLDING : Phase.TRANSITION;
    }
    trajectory.advance();
    track.reference().copyRow(trajectory.row(), reference, 0);
  }
}
