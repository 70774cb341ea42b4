package org.ngrcfmi.control.internal;

/**
 * The control law in Java. The C runtime of the controller FMU performs the same operations in the
 * same order, and a test holds the two equal.
 */
public final class ReferenceLaw {
  /**
   * No sample adds more than this multiple of the limit to the strain, so no one sample trips it.
   */
  private static final double MAX_STRAIN = 4;

  private final LawTables tables;
  private final Navigator navigator;
  private final StateEstimator estimator;
  private final double[] neutral;
  private final double[] command;
  private final double[] wanted;
  private final double[] reference;
  private Phase phase = Phase.IDLE;
  private int followed;
  private double strain;

  public ReferenceLaw(LawTables tables) {
    this.tables = tables;
    navigator = new Navigator(tables);
    estimator = new StateEstimator(tables);
    neutral = tables.wiring().neutral().stream().mapToDouble(Double::doubleValue).toArray();
    command = neutral.clone();
    wanted = new double[neutral.length];
    reference = navigator.track.reference().row(navigator.track.firstEntry());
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
      navigator.unlock();
    } else if (phase != Phase.FAULT) {
      observe(measured);
    }
    if (navigator.locked && phase != Phase.FAULT) {
      follow(delayed, gain);
    }
    if (!navigator.locked || phase == Phase.FAULT) {
      for (int j = 0; j < command.length; j++) {
        issue(j, phase == Phase.FAULT ? tables.commands().get(j).safe() : neutral[j]);
      }
    }
  }

  private void observe(double[] measured) {
    for (double value : measured) {
      if (!Double.isFinite(value)) {
        phase = Phase.FAULT;
        return;
      }
    }
    if (!navigator.locked) {
      phase = Phase.SYNCHRONISING;
      double lead = navigator.watch(measured);
      navigator.track.reference().copyRow(navigator.row + 1, reference, 0);
      if (!navigator.locked) {
        return;
      }
      estimator.start(navigator.track, navigator.row, lead);
      followed = 0;
      strain = 0;
    }
    estimator.measure(measured);
    if (tables.slipping()) {
      navigator.slip(estimator.state);
    }
    supervise(measured);
  }

  private void supervise(double[] measured) {
    for (int signal = 0; signal < reference.length; signal++) {
      LawTables.Signal known = tables.signals().get(signal);
      if (!(estimator.state[signal] >= known.low() && estimator.state[signal] <= known.high())) {
        phase = Phase.FAULT;
        return;
      }
    }
    double deviation = navigator.squaredDeviation(estimator.state);
    if (phase == Phase.SYNCHRONISING) {
      if (deviation > tables.entryTolerance() * tables.entryTolerance()) {
        navigator.unlock();
      }
    } else {
      // Feedback holds an estimate on the reference even if the plant is elsewhere.
      double limit = tables.lostTolerance() * tables.lostTolerance();
      double squared =
          Math.min(deviation + estimator.squaredResidual(measured), MAX_STRAIN * limit);
      strain += (squared - strain) / tables.patience();
      if (strain > limit) {
        phase = Phase.FAULT;
      }
    }
  }

  private void follow(boolean delayed, double gain) {
    Track track = navigator.track;
    int next = track.next(navigator.row);
    int row = delayed ? next : navigator.row;
    followed = Math.min(followed + 1, tables.fade());
    if (delayed) {
      estimator.predict(command, true);
    }
    for (int j = 0; j < command.length; j++) {
      wanted[j] = demand(j, track, row, gain);
      if (!Double.isFinite(wanted[j])) {
        phase = Phase.FAULT;
        return;
      }
    }
    for (int j = 0; j < command.length; j++) {
      issue(j, wanted[j]);
    }
    if (!delayed) {
      estimator.predict(command, false);
    }
    if (row >= track.switchRow()) {
      phase = row >= track.holdRow() ? Phase.HOLDING : Phase.TRANSITION;
    }
    navigator.row = next;
    track.reference().copyRow(next, reference, 0);
  }

  private double demand(int actuator, Track track, int row, double gain) {
    double[] state = estimator.state;
    int size = state.length - 1;
    double sum = track.relief().get(row, actuator) * state[size];
    if (tables.proportional()) {
      sum += gain * (track.reference().get(row, actuator) - state[actuator]);
    }
    if (track.gains().columns() > 0) {
      for (int i = 0; i < size; i++) {
        double planned = track.reference().get(row - i / reference.length, i % reference.length);
        sum += track.gains().get(row, actuator * size + i) * (planned - state[i]);
      }
    }
    return track.feedForward().get(row, actuator) + (double) followed / tables.fade() * sum;
  }

  private void issue(int actuator, double value) {
    LawTables.Command limits = tables.commands().get(actuator);
    double low = Math.max(limits.min(), command[actuator] - limits.slew());
    double high = Math.min(limits.max(), command[actuator] + limits.slew());
    command[actuator] = value < low ? low : value > high ? high : value;
  }
}
