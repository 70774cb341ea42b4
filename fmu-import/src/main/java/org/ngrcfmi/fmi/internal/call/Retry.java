package org.ngrcfmi.fmi.internal.call;

/** Takes a step in smaller parts where the FMU discards it. */
public final class Retry {
  /** A step is halved down to about a thousandth. */
  private static final int MAX_HALVINGS = 10;

  private Retry() {}

  /** How an attempt at a step ended. */
  public enum Result {
    COMPLETED,
    ENDED_THE_RUN,
    /** The FMU is where it was before the attempt. */
    DISCARDED
  }

  /** One attempt. If {@code last}, it throws rather than returns that the step was discarded. */
  @FunctionalInterface
  public interface Attempt {
    Result step(double time, double size, boolean last);
  }

  /** False if the FMU ended the run. */
  public static boolean step(Attempt attempt, double time, double size) {
    return step(attempt, time, size, MAX_HALVINGS);
  }

  private static boolean step(Attempt attempt, double time, double size, int halvings) {
    Result result = attempt.step(time, size, halvings == 0);
    if (result != Result.DISCARDED) {
      return result == Result.COMPLETED;
    }
    double half = size / 2;
    return step(attempt, time, half, halvings - 1)
        && step(attempt, time + half, half, halvings - 1);
  }
}
