package org.ngrcfmi.fmi.internal.solver;

/**
 * An ordinary differential equation that holds its own time and state, and has event indicators.
 */
public interface HybridSystem extends Ode {
  /**
   * Confines followed inputs to a step, so that one that jumps at its end does so in the next. Sets
   * their first values, and says whether there are any.
   */
  boolean beginStep(double from, double to);

  void move(double time, double[] state);

  void readStates(double[] target);

  void readIndicators(double[] target);

  /** Nominals that are missing or unusable are 1. */
  void readNominals(double[] target);
}
