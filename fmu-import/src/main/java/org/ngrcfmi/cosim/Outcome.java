package org.ngrcfmi.cosim;

/**
 * How a run ended.
 *
 * @param steps the step number of the last row delivered
 * @param time the time of that row
 * @param culprit the variable that left its bounds or the model that stopped; otherwise empty
 */
public record Outcome(Ending ending, long steps, double time, String culprit) {
  /** Why a run ended. */
  public enum Ending {
    COMPLETED,
    /** A bounded variable left its bounds or was not finite, in the last row. */
    OUT_OF_BOUNDS,
    /** A model ended the simulation in good order. */
    MODEL_STOPPED
  }

  public boolean completed() {
    return ending == Ending.COMPLETED;
  }
}
