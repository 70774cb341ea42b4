package org.ngrcfmi.control.internal.law;

/**
 * Minimises ½xᵀHx + gᵀx within bounds, for a small positive definite H, by a primal active-set
 * method with a bounded number of changes.
 */
public final class BoxQp {
  public final double[] hessian;
  public final double[] gradient;
  public final double[] low;
  public final double[] high;
  public final double[] x;

  /** Per variable: −1 or 1 if it rests on its lower or upper bound, and 0 if it is free. */
  final int[] side;

  private final int size;
  private final double[] factor;
  private final double[] step;

  public BoxQp(int size) {
    this.size = size;
    hessian = new double[size * size];
    gradient = new double[size];
    low = new double[size];
    high = new double[size];
    x = new double[size];
    side = new int[size];
    factor = new double[size * size];
    step = new double[size];
  }

  /** False if H is not positive definite. */
  public boolean solve() {
    for (int i = 0; i < size; i++) {
      x[i] = low[i] > 0 ? low[i] : high[i] < 0 ? high[i] : 0;
      side[i] = 0;
    }
    for (int change = 0; change < 4 * size; change++) {
      if (!factorise()) {
        return false;
      }
      for (int i = 0; i < size; i++) {
        step[i] = -slope(i);
      }
      solveFree(step);
      if (!moveUntilBlocked() && !release()) {
        return true;
      }
    }
    return factorise();
  }

  /** Replaces {@code b} by the solution of H·x = b in the free variables, and 0 in the others. */
  void solveFree(double[] b) {
    for (int i = 0; i < size; i++) {
      b[i] = side[i] == 0 ? b[i] : 0;
      for (int j = 0; j < i; j++) {
        b[i] -= factor[i * size + j] * b[j];
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      b[i] /= factor[i * size + i];
      for (int j = i + 1; j < size; j++) {
        b[i] -= factor[j * size + i] * b[j];
      }
    }
  }

  private double slope(int i) {
    double sum = gradient[i];
    for (int j = 0; j < size; j++) {
      sum += hessian[i * size + j] * x[j];
    }
    return sum;
  }

  /** L·D·Lᵀ of H, with the rows and columns of the identity for variables on a bound. */
  private boolean factorise() {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = side[i] == 0 && side[j] == 0 ? hessian[i * size + j] : i == j ? 1 : 0;
        for (int k = 0; k < j; k++) {
          sum -= factor[i * size + k] * factor[j * size + k] * factor[k * size + k];
        }
        factor[i * size + j] = i == j ? sum : sum / factor[j * size + j];
      }
      if (!(factor[i * size + i] > 0)) {
        return false;
      }
    }
    return true;
  }

  private boolean moveUntilBlocked() {
    double share = 1;
    int blocking = -1;
    for (int i = 0; i < size; i++) {
      double room = (step[i] > 0 ? high[i] : low[i]) - x[i];
      if (step[i] != 0 && room / step[i] < share) {
        share = room / step[i];
        blocking = i;
      }
    }
    for (int i = 0; i < size; i++) {
      x[i] += share * step[i];
    }
    if (blocking >= 0) {
      side[blocking] = step[blocking] > 0 ? 1 : -1;
      x[blocking] = step[blocking] > 0 ? high[blocking] : low[blocking];
    }
    return blocking >= 0;
  }

  /** Frees the first variable whose multiplier has the wrong sign. */
  private boolean release() {
    for (int i = 0; i < size; i++) {
      if (side[i] * slope(i) > 0) {
        side[i] = 0;
        return true;
      }
    }
    return false;
  }
}
