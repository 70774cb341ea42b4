package org.ngrcfmi.control.internal.law;

import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/** The discrete-time Riccati recursion for x' = Ax + Bu, at the cost xᵀQx + uᵀRu + 2xᵀNu a step. */
public final class Riccati {
  private Riccati() {}

  /**
   * The cost-to-go xᵀPx over 2^{@code doublings} steps, by the structure-preserving doubling
   * algorithm. It tends to the solution of the algebraic equation where that exists, and unlike
   * that solution it is defined for any plant. It stops early rather than overflow.
   */
  public static SimpleMatrix costToGo(
      SimpleMatrix a,
      SimpleMatrix b,
      SimpleMatrix q,
      SimpleMatrix r,
      SimpleMatrix n,
      int doublings) {
    SimpleMatrix cross = r.solve(n.transpose());
    SimpleMatrix step = a.minus(b.mult(cross));
    SimpleMatrix reach = b.mult(r.solve(b.transpose()));
    SimpleMatrix cost = q.minus(n.mult(cross));
    double limit = 1e10 * cost.normF();
    for (int i = 0; i < doublings; i++) {
      SimpleMatrix damping = SimpleMatrix.identity(a.getNumRows()).plus(reach.mult(cost));
      SimpleMatrix inverse = new SimpleMatrix(a.getNumRows(), a.getNumRows());
      if (!CommonOps_DDRM.invert(damping.getDDRM(), inverse.getDDRM())) {
        break;
      }
      SimpleMatrix longer = cost.plus(step.transpose().mult(cost).mult(inverse).mult(step));
      if (!(longer.normF() <= limit)) {
        break;
      }
      cost = longer.plus(longer.transpose()).scale(0.5);
      reach = reach.plus(step.mult(inverse).mult(reach).mult(step.transpose()));
      step = step.mult(inverse).mult(step);
    }
    return cost;
  }
}
