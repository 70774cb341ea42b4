package org.ngrcfmi.fmi.internal.solver;

/** The right-hand side of x' = f(t, x). Where f is not defined, the slopes are NaN. */
@FunctionalInterface
public interface Ode {
  void slopes(double time, double[] state, double[] slopes);
}
