package org.ngrcfmi.ssp;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;

/**
 * Wires whose values u must satisfy u = g(u), where g sets the inputs and reads the outputs. Solved
 * by Newton's method.
 */
final class AlgebraicLoop {
  private static final int MAX_WIRES = 500;
  private static final int MAX_ITERATIONS = 50;
  private static final double TOLERANCE = 1e-12;

  /** What is left when the iterations end may be this large, as with single precision. */
  private static final double ACCEPTABLE = 1e-6;

  private static final double PERTURBATION = 1e-5;

  private final List<Flow> flows;
  private final int size;

  AlgebraicLoop(List<Flow> flows) {
    this.flows = flows;
    size = flows.size();
    if (size > MAX_WIRES) {
      throw new InvalidModelException(
          "an algebraic loop has more than the limit of " + MAX_WIRES + " connections");
    }
  }

  @Override
  public String toString() {
    return flows.stream()
        .map(flow -> flow.wire.from().fullName() + " -> " + flow.wire.to().fullName())
        .sorted()
        .collect(Collectors.joining(", ", "the algebraic loop ", ""));
  }

  /** Starts from what the sources give now. */
  void solve(double time) {
    double[] u = flows.stream().mapToDouble(Flow::read).toArray();
    double[] g = evaluate(u);
    for (int i = 0; i < MAX_ITERATIONS && error(u, g) > TOLERANCE; i++) {
      double[] step = newtonStep(u, g);
      double[] from = u;
      double[] discrete = g;
      double before = error(u, g);
      // Halves the step until it helps, and takes a small one if none does.
      for (double share = 1; share > 1e-3 && (share == 1 || !(error(u, g) < before)); share /= 2) {
        double part = share;
        u =
            IntStream.range(0, size)
                .mapToDouble(k -> flows.get(k).isReal() ? from[k] + part * step[k] : discrete[k])
                .toArray();
        g = evaluate(u);
      }
    }
    if (!(error(u, g) <= ACCEPTABLE)) {
      throw new ModelFailedException(
          "the system", time, "no solution was found for " + this, List.of());
    }
  }

  /**
   * By how much a deviation from the solution grows in each pass: the spectral radius of g's
   * Jacobian.
   */
  double gain() {
    double[] u = flows.stream().mapToDouble(flow -> flow.value).toArray();
    DMatrixRMaj power = jacobian(u, evaluate(u));
    evaluate(u);
    double logarithm = 0;
    for (double exponent = 1; exponent < 1e9; exponent *= 2) {
      double norm = CommonOps_DDRM.elementMaxAbs(power);
      if (norm == 0) {
        return 0;
      }
      logarithm += Math.log(norm) / exponent;
      CommonOps_DDRM.divide(power, norm);
      power = CommonOps_DDRM.mult(power, power, null);
    }
    return Math.exp(logarithm);
  }

  /** Where the Jacobian is singular, plain substitution. */
  private double[] newtonStep(double[] u, double[] g) {
    var residual =
        new DMatrixRMaj(IntStream.range(0, size).mapToDouble(k -> g[k] - u[k]).toArray());
    var step = new DMatrixRMaj(size, 1);
    DMatrixRMaj system =
        CommonOps_DDRM.subtract(CommonOps_DDRM.identity(size), jacobian(u, g), null);
    boolean regular =
        CommonOps_DDRM.solve(system, residual, step)
            && CommonOps_DDRM.elementMaxAbs(step) < 1e9 * CommonOps_DDRM.elementMaxAbs(residual);
    return (regular ? step : residual).data;
  }

  private DMatrixRMaj jacobian(double[] u, double[] g) {
    var jacobian = new DMatrixRMaj(size, size);
    for (int column = 0; column < size; column++) {
      if (flows.get(column).isReal()) {
        double[] moved = u.clone();
        moved[column] += PERTURBATION * Math.max(1, Math.abs(u[column]));
        double[] answer = evaluate(moved);
        for (int row = 0; row < size; row++) {
          jacobian.set(
              row,
              column,
              flows.get(row).isReal() ? (answer[row] - g[row]) / (moved[column] - u[column]) : 0);
        }
      }
    }
    return jacobian;
  }

  private double[] evaluate(double[] u) {
    for (int k = 0; k < size; k++) {
      flows.get(k).value = u[k];
      flows.get(k).write();
    }
    return flows.stream().mapToDouble(Flow::read).toArray();
  }

  private double error(double[] u, double[] g) {
    return IntStream.range(0, size)
        .mapToDouble(
            k -> Math.abs(g[k] - u[k]) / Math.max(1, Math.min(Math.abs(u[k]), Math.abs(g[k]))))
        .max()
        .orElse(0);
  }
}
