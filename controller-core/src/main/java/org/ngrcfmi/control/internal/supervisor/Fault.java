package org.ngrcfmi.control.internal.supervisor;

/** Why a controller's phase is 4. The {@link #code} is the FMU's {@code fault} output. */
public enum Fault {
  NONE(0),
  /** An input from the plant is not a finite number. */
  MISSING(1),
  /** A reading has jumped farther than the plant can. */
  SPIKE(5),
  BAD_SET_POINT(6),
  NO_PLAN(7),
  /** A reading stays the same although the plant must have moved. */
  FROZEN(9),
  /** A reading is a value that the plant cannot have. */
  IMPOSSIBLE(10),
  SET_POINT_OUT_OF_RANGE(11),
  /** A limit or the detuning is not a number, or a lower limit is above its upper one. */
  BAD_SETTING(12),
  /** The twin is not trusted at the regime that is asked for. */
  UNTRUSTED_REGIME(14),
  /** The twin collapses there, or breaks a bound of the goal. */
  COLLAPSING_REGIME(15);

  private final int code;

  Fault(int code) {
    this.code = code;
  }

  public int code() {
    return code;
  }

  /** This fault if it is one, and else the other. */
  public Fault or(Fault other) {
    return this != NONE ? this : other;
  }
}
