package org.ngrcfmi.twin.internal.model;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/** The poles of a linear system. */
public final class Poles {
  /**
   * The QR iteration can stall on the exact shifts of a delay line. This much of a nudge frees it,
   * and moves no pole that matters.
   */
  private static final double NUDGE = 1e-10;

  private static final int ATTEMPTS = 5;

  private Poles() {}

  /** The magnitudes of a square matrix's eigenvalues; none if it is not finite. */
  public static DoubleStream sizes(SimpleMatrix transition) {
    DMatrixRMaj matrix = transition.getDDRM().copy();
    var random = new Random(0);
    for (int attempt = 0; attempt < ATTEMPTS && !transition.hasUncountable(); attempt++) {
      EigenDecomposition_F64<DMatrixRMaj> eigen =
          DecompositionFactory_DDRM.eig(matrix.numRows, false, false);
      if (eigen.decompose(matrix.copy())) {
        return IntStream.range(0, matrix.numRows)
            .mapToDouble(i -> eigen.getEigenvalue(i).getMagnitude());
      }
      RandomMatrices_DDRM.addUniform(matrix, -NUDGE, NUDGE, random);
    }
    return DoubleStream.empty();
  }
}
