package org.ngrcfmi.twin.internal;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.ngrcfmi.data.Series;

/**
 * Ridge regression by QR, in memory that does not grow with the number of rows.
 *
 * <p>The normal equations square the condition number, which monomial features push to 1e8 and
 * beyond, so they are never formed. Blocks of rows [features | targets] are stacked under the
 * triangular factor of all earlier rows and factored again. The penalty enters last, as the rows
 * [√β·I | 0], so one factor serves every β.
 */
public final class RidgeRegression {
  private static final int BLOCK_ROWS = 1024;

  private final int features;
  private final int width;
  private final DMatrixRMaj stack;
  private final QRDecompositionHouseholderColumn_DDRM qr =
      new QRDecompositionHouseholderColumn_DDRM();
  private int filled;

  public RidgeRegression(int features, int targets) {
    this.features = features;
    this.width = features + targets;
    this.stack = new DMatrixRMaj(width + BLOCK_ROWS, width);
    this.filled = width;
  }

  /** Adds one sample: its features followed by its targets. */
  public void add(double[] row) {
    System.arraycopy(row, 0, stack.data, filled * width, width);
    if (++filled == stack.numRows) {
      fold();
    }
  }

  /** The weights that minimise the squared error plus β times their squares: a row per target. */
  public Series solve(double beta) {
    fold();
    DMatrixRMaj penalised = new DMatrixRMaj(width + features, width);
    System.arraycopy(stack.data, 0, penalised.data, 0, width * width);
    for (int i = 0; i < features; i++) {
      penalised.set(width + i, i, Math.sqrt(beta));
    }
    DMatrixRMaj factor = triangularFactor(penalised);
    DMatrixRMaj triangle = CommonOps_DDRM.extract(factor, 0, features, 0, features);
    double[][] weights = new double[width - features][];
    for (int target = 0; target < weights.length; target++) {
      int column = features + target;
      weights[target] = CommonOps_DDRM.extract(factor, 0, features, column, column + 1).data;
      TriangularSolver_DDRM.solveU(triangle.data, weights[target], features);
    }
    return Series.of(weights);
  }

  private void fold() {
    if (filled > width) {
      Arrays.fill(stack.data, filled * width, stack.data.length, 0);
      System.arraycopy(triangularFactor(stack).data, 0, stack.data, 0, width * width);
      filled = width;
    }
  }

  private DMatrixRMaj triangularFactor(DMatrixRMaj matrix) {
    // A false result only reports a column of zeros, which EJML skips and the penalty fills.
    var unused = qr.decompose(matrix);
    return qr.getR(null, true);
  }
}
