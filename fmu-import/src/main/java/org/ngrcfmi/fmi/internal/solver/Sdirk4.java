package org.ngrcfmi.fmi.internal.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Hairer and Wanner's L-stable, singly diagonally implicit method of order 4, with an embedded one
 * of order 3. Stage s solves Y = base + h γ f(Y) by Newton's method, so all five share one LU
 * factorisation of I - h γ J. The Jacobian J comes from differences and is kept while it works.
 */
final class Sdirk4 {
  private static final double GAMMA = 0.25;
  private static final double[] C = {0.25, 0.75, 0.55, 0.5, 1};
  private static final double[][] A = {
    {},
    {1 / 2.0},
    {17 / 50.0, -1 / 25.0},
    {371 / 1360.0, -137 / 2720.0, 15 / 544.0},
    {25 / 24.0, -49 / 48.0, 125 / 16.0, -85 / 12.0}
  };
  private static final double[] ERROR = {-3 / 16.0, -27 / 32.0, 25 / 32.0, 0, 1 / 4.0};

  private static final int MAX_ITERATIONS = 7;
  private static final int MAX_JACOBIAN_AGE = 50;

  /** The share of the tolerance left to Newton's method; later stages magnify it thirtyfold. */
  private static final double NEWTON_TOLERANCE = 0.003;

  private final Ode ode;
  private final ErrorNorm norm;
  private final DMatrixRMaj jacobian;
  private final DMatrixRMaj matrix;
  private final DMatrixRMaj residual;
  private final DMatrixRMaj correction;
  private final LinearSolverDense<DMatrixRMaj> solver;
  private final double[][] k;
  private final double[] base;
  private final double[] slopes;
  private int jacobianAge = MAX_JACOBIAN_AGE;
  private double factoredSize = Double.NaN;
  private double radius;

  Sdirk4(Ode ode, ErrorNorm norm, int states) {
    this.ode = ode;
    this.norm = norm;
    jacobian = new DMatrixRMaj(states, states);
    matrix = new DMatrixRMaj(states, states);
    residual = new DMatrixRMaj(states, 1);
    correction = new DMatrixRMaj(states, 1);
    solver = LinearSolverFactory_DDRM.lu(states);
    k = new double[C.length][states];
    base = new double[states];
    slopes = new double[states];
  }

  /** Takes a step and returns the norm of its error, infinite if Newton's method fails. */
  double attempt(double time, double[] state, double size, double[] next) {
    if (jacobianAge++ >= MAX_JACOBIAN_AGE || !solveStages(time, state, size, next)) {
      differentiate(time, state);
      if (!solveStages(time, state, size, next)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    // The embedded method is not L-stable; solving once more damps its stiff components.
    Arrays.fill(residual.data, 0);
    DormandPrince.combine(residual.data, size, ERROR, k, residual.data);
    solver.solve(residual, correction);
    return norm.of(correction.data, state);
  }

  /** An upper bound on the size of the dominant eigenvalue. */
  double stiffness() {
    return radius;
  }

  private boolean solveStages(double time, double[] state, double size, double[] next) {
    factor(size);
    System.arraycopy(state, 0, next, 0, state.length);
    for (int s = 0; s < C.length; s++) {
      DormandPrince.combine(state, size, A[s], k, base);
      if (!solveStage(time + C[s] * size, size * GAMMA, state, next)) {
        return false;
      }
      for (int i = 0; i < state.length; i++) {
        k[s][i] = (next[i] - base[i]) / (size * GAMMA);
      }
    }
    return true;
  }

  /** Improves {@code point}, which starts as the stage before. */
  private boolean solveStage(double time, double weight, double[] state, double[] point) {
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      ode.slopes(time, point, slopes);
      for (int i = 0; i < point.length; i++) {
        residual.data[i] = base[i] + weight * slopes[i] - point[i];
      }
      solver.solve(residual, correction);
      double change = norm.of(correction.data, state);
      if (!(change < previous)) {
        return previous <= NEWTON_TOLERANCE && Double.isFinite(change);
      }
      for (int i = 0; i < point.length; i++) {
        point[i] += correction.data[i];
      }
      // A small first change proves nothing: it is also what a far too large Jacobian gives.
      double rate = change / previous;
      if (change == 0 || (iteration > 0 && change * rate <= NEWTON_TOLERANCE * (1 - rate))) {
        return true;
      }
      previous = change;
    }
    return false;
  }

  private void factor(double size) {
    if (!(Math.abs(size - factoredSize) <= 1e-6 * size)) {
      for (int i = 0; i < jacobian.data.length; i++) {
        matrix.data[i] = -size * GAMMA * jacobian.data[i];
      }
      for (int i = 0; i < base.length; i++) {
        matrix.add(i, i, 1);
      }
      solver.setA(matrix);
      factoredSize = size;
    }
  }

  private void differentiate(double time, double[] state) {
    double[] shifted = k[0];
    System.arraycopy(state, 0, base, 0, state.length);
    ode.slopes(time, state, slopes);
    radius = 0;
    for (int column = 0; column < state.length; column++) {
      double magnitude = norm.magnitude(column, state[column]);
      base[column] += 1e-8 * magnitude;
      ode.slopes(time, base, shifted);
      double sum = 0;
      for (int row = 0; row < state.length; row++) {
        double entry = (shifted[row] - slopes[row]) / (base[column] - state[column]);
        jacobian.set(row, column, Double.isFinite(entry) ? entry : 0);
        sum += Math.abs(jacobian.get(row, column)) * magnitude / norm.magnitude(row, state[row]);
      }
      radius = Math.max(radius, sum);
      base[column] = state[column];
    }
    jacobianAge = 0;
    factoredSize = Double.NaN;
  }
}
