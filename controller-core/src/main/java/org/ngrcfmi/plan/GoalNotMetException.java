package org.ngrcfmi.plan;

/** The input was valid, but the goal is out of reach. The message says what to change. */
public final class GoalNotMetException extends RuntimeException {
  public GoalNotMetException(String message) {
    super(message);
  }
}
