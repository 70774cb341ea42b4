package org.ngrcfmi.fmi;

/** How a model-exchange FMU is integrated. */
public enum Solver {
  /** Classical Runge-Kutta with one step per sub-step. */
  RK4,
  /** Error-controlled steps, with an implicit method where the model is stiff. */
  ADAPTIVE
}
