package org.ngrcfmi.control.internal;

/** What a controller is doing. The {@link #code} is the FMU's {@code phase} output. */
public enum Phase {
  /** Not enabled: commands rest at their neutral values. */
  IDLE(0),
  /** Finding the plant on the initial orbit and following it to the switch, or choosing one. */
  SYNCHRONISING(1),
  TRANSITION(2),
  HOLDING(3),
  /** The supervisor gave up: commands go to their safe values until the controller is disabled. */
  FAULT(4);

  private final int code;

  Phase(int code) {
    this.code = code;
  }

  public int code() {
    return code;
  }
}
