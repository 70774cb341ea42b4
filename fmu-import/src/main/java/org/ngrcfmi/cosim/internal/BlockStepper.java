package org.ngrcfmi.cosim.internal;

/** Runs consecutive steps over frames laid out as {@link Wiring} describes. */
public interface BlockStepper {
  /**
   * Takes up to {@code count} steps. Returns early after a step that breaks a guard.
   *
   * @return the position of the model that ended the simulation, or {@link Wiring#NONE}
   */
  int advance(double[] frames, int count);

  /** How many whole steps the last {@link #advance} took, also if it threw. */
  int completed();
}
