package org.ngrcfmi.fmi;

/** The right-hand side of x' = f(t, x). Where f is not defined, the slopes are NaN. */
@FunctionalInterface
interface Ode {
  void slopes(double time, double[] state, double[] slopes);
}
