package org.ngrcfmi.control.internal;

import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.internal.estimator.OffsetEstimator;
import org.ngrcfmi.control.internal.estimator.StateEstimator;
import org.ngrcfmi.control.internal.law.LinearFeedback;
import org.ngrcfmi.control.internal.law.LiveCommands;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.LiveReference;
import org.ngrcfmi.control.internal.reference.PlannedTrajectory;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.control.internal.supervisor.TransitionSupervisor;

/**
 * The controller of a transition, in Java: a planned or a live reference, an estimator, a linear
 * law and a supervisor. {@code transition.c} performs the same operations in the same order, and a
 * test holds the two equal.
 */
public final class TransitionController {
  private record Live(LiveReference reference, LiveCommands commands) {
    static Live of(LawTables tables, LawTables.Live live) {
      var reference =
          new LiveReference(
              live.reference(), new PlantModel(tables.twin(), live.reference().wiring()));
      return new Live(
          reference, new LiveCommands(live.commands(), tables.newModel(), reference.ahead()));
    }
  }

  private final PlannedTrajectory trajectory;
  private final @Nullable Live live;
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
  private double request;
  private Fault refusal = Fault.NONE;

  public TransitionController(LawTables tables) {
    trajectory = new PlannedTrajectory(tables.reference());
    estimator = new StateEstimator(tables.estimator(), tables.newModel());
    offset = new OffsetEstimator(tables.offset());
    law = new LinearFeedback(tables.law(), estimator.state().length - 1, trajectory.track());
    live = tables.live() == null ? null : Live.of(tables, tables.live());
    request = tables.live() == null ? 0 : tables.live().reference().requests().home();
    supervisor = new TransitionSupervisor(tables.supervisor());
    limits = tables.limits();
    state = estimator.state();
    command = limits.neutral();
    wanted = new double[command.length];
    reference = trajectory.track().reference().row(trajectory.track().firstEntry());
  }

  public Phase phase() {
    return refusal == Fault.NONE ? phase : Phase.FAULT;
  }

  /** Why the request is not followed. Control goes on meanwhile, in the last regime that was. */
  public Fault refusal() {
    return refusal;
  }

  /** Sets the regime that is wanted of a controller with a range. */
  public void request(double value) {
    request = value;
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
    boolean listening = enabled && phase != Phase.FAULT;
    refusal = live != null && listening ? live.reference.refusal(request) : Fault.NONE;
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
      if (live != null) {
        live.reference.start(state);
        live.commands.start();
        showLive(live);
      }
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
    double deviation =
        live == null
            ? trajectory.squaredDeviation(state)
            : trajectory.squaredDistance(state, reference);
    if (live == null ? phase == Phase.SYNCHRONISING : live.reference.isEntering()) {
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
    law.grow();
    if (live != null) {
      followLive(live, delayed, gain);
      return;
    }
    Track track = trajectory.track();
    int row = delayed ? track.next(trajectory.row()) : trajectory.row();
    if (!issue(law.at(track, row), delayed, gain)) {
      return;
    }
    if (row >= track.switchRow()) {
      phase = row >= track.holdRow() ? Phase.HOLDING : Phase.TRANSITION;
    }
    trajectory.advance();
    track.reference().copyRow(trajectory.row(), reference, 0);
  }

  private void followLive(Live parts, boolean delayed, double gain) {
    int row = delayed ? 1 : 0;
    if (!parts.reference.plan(request)) {
      phase = Phase.FAULT;
    } else if (issue(parts.commands.at(row), delayed, gain)) {
      Phase switched = parts.reference.isMoving(row) ? Phase.TRANSITION : Phase.HOLDING;
      phase = parts.reference.isChoosing(row) ? Phase.SYNCHRONISING : switched;
      parts.reference.advance();
      showLive(parts);
    }
  }

  private void showLive(Live parts) {
    for (int signal = 0; signal < reference.length; signal++) {
      reference[signal] = parts.reference.ahead().get(0, signal);
    }
  }

  /** Issues the commands for a row; false after a fault. */
  private boolean issue(LinearFeedback.Row row, boolean delayed, double gain) {
    if (delayed) {
      estimator.predict(command, true);
    }
    if (!law.demand(row, state, gain, wanted)) {
      phase = Phase.FAULT;
      return false;
    }
    offset.cancel(wanted);
    limits.issue(command, wanted);
    offset.issued(wanted, command);
    if (!delayed) {
      estimator.predict(command, false);
    }
    return true;
  }
}
