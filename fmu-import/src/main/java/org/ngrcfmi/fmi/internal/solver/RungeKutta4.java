package org.ngrcfmi.fmi.internal.solver;

/** The classical fourth-order method, which always takes the whole step. */
public final class RungeKutta4 implements Integrator {
  private final Ode ode;
  private final double[][] k;

  public RungeKutta4(Ode ode, int states) {
    this.ode = ode;
    k = new double[4][states];
  }

  @Override
  public double advance(double time, double[] state, double limit, double[] next) {
    retake(time, state, limit, next);
    return limit;
  }

  @Override
  public void retake(double time, double[] state, double size, double[] next) {
    ode.slopes(time, state, k[0]);
    for (int stage = 1; stage < 4; stage++) {
      double ahead = stage < 3 ? size / 2 : size;
      for (int i = 0; i < state.length; i++) {
        next[i] = state[i] + ahead * k[stage - 1][i];
      }
      ode.slopes(time + ahead, next, k[stage]);
    }
    for (int i = 0; i < state.length; i++) {
      next[i] = state[i] + size / 6 * (k[0][i] + 2 * k[1][i] + 2 * k[2][i] + k[3][i]);
    }
  }
}
