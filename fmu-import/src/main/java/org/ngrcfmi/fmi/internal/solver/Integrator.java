package org.ngrcfmi.fmi.internal.solver;

/**
 * A one-step method. It keeps no history of the solution, so inputs may jump and events may move
 * the state between any two steps.
 */
public interface Integrator {
  /** Takes one step of at most {@code limit} and returns its size, or 0 if no step is possible. */
  double advance(double time, double[] state, double limit, double[] next);

  /** Repeats the last step with a smaller size, to find an event inside it. */
  void retake(double time, double[] state, double size, double[] next);

  /** Called after a state event, which another may follow closely. */
  default void slowDown() {}
}
