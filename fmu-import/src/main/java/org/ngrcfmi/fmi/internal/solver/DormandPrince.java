package org.ngrcfmi.fmi.internal.solver;

import java.util.Arrays;

/** The explicit pair of orders 5 and 4 by Dormand and Prince. */
final class DormandPrince {
  private static final double[] C = {0, 1 / 5.0, 3 / 10.0, 4 / 5.0, 8 / 9.0, 1, 1};
  private static final double[][] A = {
    {},
    {1 / 5.0},
    {3 / 40.0, 9 / 40.0},
    {44 / 45.0, -56 / 15.0, 32 / 9.0},
    {19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0},
    {9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0},
    {35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0}
  };
  private static final double[] ERROR = {
    71 / 57600.0, 0, -71 / 16695.0, 71 / 1920.0, -17253 / 339200.0, 22 / 525.0, -1 / 40.0
  };

  private final Ode ode;
  private final ErrorNorm norm;
  private final double[][] k;
  private final double[] stage;
  private final double[] work;

  DormandPrince(Ode ode, ErrorNorm norm, int states) {
    this.ode = ode;
    this.norm = norm;
    k = new double[C.length][states];
    stage = new double[states];
    work = new double[states];
  }

  /** Takes a step and returns the norm of its error. */
  double attempt(double time, double[] state, double size, double[] next) {
    for (int s = 0; s < C.length; s++) {
      double[] point = s == C.length - 1 ? next : stage;
      if (!combine(state, size, A[s], k, point)) {
        return Double.POSITIVE_INFINITY;
      }
      ode.slopes(time + C[s] * size, point, k[s]);
    }
    Arrays.fill(work, 0);
    combine(work, size, ERROR, k, work);
    return norm.of(work, state);
  }

  /**
   * The size of the dominant eigenvalue in the last step. The last two stages are at the same time,
   * so the ratio of their differences in slope and in state estimates it.
   */
  double stiffness(double[] next) {
    for (int i = 0; i < work.length; i++) {
      work[i] = k[6][i] - k[5][i];
      stage[i] -= next[i];
    }
    double apart = norm.of(stage, next);
    return apart > 0 ? norm.of(work, next) / apart : 0;
  }

  /** Stores base + size * sum(weights[j] * slopes[j]), and says whether it is finite. */
  static boolean combine(
      double[] base, double size, double[] weights, double[][] slopes, double[] result) {
    boolean finite = true;
    for (int i = 0; i < base.length; i++) {
      double sum = 0;
      for (int j = 0; j < weights.length; j++) {
        sum += weights[j] * slopes[j][i];
      }
      result[i] = base[i] + size * sum;
      finite &= Double.isFinite(result[i]);
    }
    return finite;
  }
}
