package org.ngrcfmi.control.internal.reference;

import org.ngrcfmi.control.internal.model.PlantModel;

/**
 * A run of the twin from a switch on. The parameter ramps to its new value. A forced run also fades
 * into the {@link TargetOrbit}, and then goes on exactly as the twin did from there.
 */
final class TwinRun {
  /** In place of the row at which a forced run joins the target. */
  static final int FREE = -1;

  /** The age stops here, beyond every ramp, so that a hold may last for ever. */
  static final int OLD = 1 << 22;

  /** Chaos widens a gap faster than a fade closes it. It may do so by no more than this factor. */
  private static final double WIDENING = 4;

  /** The last samples, newest first. */
  final double[] state;

  private final LiveTables tables;
  private final PlantModel twin;
  private final TargetOrbit target;
  private final double[] parameter = new double[1];
  private double from;
  private double to;
  private int ramp;
  private int join;
  private int age;

  /** A forced run's distance from the target after its first step. */
  private double firstGap;

  TwinRun(LiveTables tables, PlantModel twin, TargetOrbit target) {
    this.tables = tables;
    this.twin = twin;
    this.target = target;
    state = new double[twin.stateSize()];
  }

  /** Starts from the samples that the caller has put in the {@link #state}. */
  void start(double before, double after, int rampRows, int joinRow) {
    from = before;
    to = after;
    ramp = rampRows;
    join = joinRow;
    age = 0;
  }

  /** The value at which the parameter ends. */
  double goal() {
    return to;
  }

  /** The parameter in the last step. */
  double parameter() {
    return parameter[0];
  }

  int age() {
    return age;
  }

  int ramp() {
    return ramp;
  }

  int join() {
    return join;
  }

  /** How many rows of the target a forced run uses: its fade, and then the twin's whole history. */
  int forcedRows() {
    return tables.moves().fade() + state.length / twin.signals();
  }

  /** Takes one step; false if the twin is diverging. */
  boolean step() {
    age = Math.min(age + 1, OLD);
    parameter[0] = age >= ramp ? to : from + (to - from) * age / ramp;
    twin.advance(state, parameter);
    if (join != FREE && age <= forcedRows()) {
      force();
    }
    boolean known = true;
    for (int s = 0; s < twin.signals(); s++) {
      LiveTables.Signal signal = tables.signals().get(s);
      known &= state[s] >= signal.low() && state[s] <= signal.high();
    }
    return known;
  }

  boolean isWithinBounds() {
    boolean within = true;
    for (int s = 0; s < twin.signals(); s++) {
      LiveTables.Signal signal = tables.signals().get(s);
      within &= state[s] >= signal.min() && state[s] <= signal.max();
    }
    return within;
  }

  private void force() {
    double squares = 0;
    for (int s = 0; s < twin.signals(); s++) {
      double error = (state[s] - target.get(join + age, s)) / tables.signals().get(s).unit();
      squares += error * error;
    }
    double gap = Math.sqrt(squares);
    firstGap = age == 1 ? gap : firstGap;
    double kept =
        age < tables.moves().fade() && gap > 0
            ? left(age) * Math.min(1 / left(age - 1), WIDENING * firstGap / gap)
            : 0;
    for (int s = 0; s < twin.signals(); s++) {
      state[s] = target.get(join + age, s) + kept * (state[s] - target.get(join + age, s));
    }
  }

  /** The share of the gap that is left: a smooth step from 1 to 0. */
  private double left(int rows) {
    double progress = (double) rows / tables.moves().fade();
    return 1 - progress * progress * (3 - 2 * progress);
  }
}
