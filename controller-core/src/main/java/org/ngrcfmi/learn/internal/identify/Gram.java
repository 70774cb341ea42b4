package org.ngrcfmi.learn.internal.identify;

import java.util.Arrays;
import org.ngrcfmi.twin.internal.Triangle;

/**
 * The lower triangle of JᵀJ, summed over rows of J, and Gaussian elimination on it. Eliminating a
 * column leaves the sums of what least squares on that column does not explain.
 */
final class Gram {
  private static final int TOGETHER = 4;

  /** Row i has i + 1 elements. */
  final double[][] sums;

  private final double[][] pending;
  private int filled;

  Gram(int size) {
    sums = new double[size][];
    Arrays.setAll(sums, i -> new double[i + 1]);
    pending = new double[TOGETHER][size];
  }

  /** Adds the row {@code scale·values}. It counts after the next {@link #flush} at the latest. */
  void add(double[] values, double scale) {
    double[] row = pending[filled];
    for (int i = 0; i < row.length; i++) {
      row[i] = scale * values[i];
    }
    if (++filled == TOGETHER) {
      flush();
    }
  }

  void flush() {
    for (int k = filled; filled > 0 && k < TOGETHER; k++) {
      Arrays.fill(pending[k], 0);
    }
    for (int i = 0; filled > 0 && i < sums.length; i++) {
      addProducts(sums[i], pending[0], pending[1], pending[2], pending[3], i);
    }
    filled = 0;
  }

  double get(int i, int j) {
    return i >= j ? sums[i][j] : sums[j][i];
  }

  /** That of two columns about zero; 0 if either is all zeros. */
  double squaredCorrelation(int i, int j) {
    double product = get(i, i) * get(j, j);
    return product > 0 ? get(i, j) * get(i, j) / product : 0;
  }

  /**
   * Eliminates a column, which leaves its own sums at zero.
   *
   * @return its row as it was
   */
  double[] eliminate(int column) {
    double[] row = new double[sums.length];
    Arrays.setAll(row, i -> get(column, i));
    for (int i = 0; row[column] > 0 && i < sums.length; i++) {
      addScaled(sums[i], -row[i] / row[column], row, i + 1);
    }
    for (int i = 0; i < sums.length; i++) {
      sums[Math.max(i, column)][Math.min(i, column)] = 0;
    }
    return row;
  }

  /**
   * Solves the normal equations of the first columns for the next, by Cholesky's method.
   *
   * @param extra is added to the diagonal
   * @param pull is added to the right-hand side
   * @return with zero for each column that those before it already explain
   */
  double[] solve(double[] extra, double[] pull) {
    int size = extra.length;
    double[][] factor = new double[size][];
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      double[] row = sums[i].clone();
      factor[i] = row;
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Triangle.dot(row, factor[j], j)) / factor[j][j];
      }
      double rest = row[i] + extra[i] - Triangle.dot(row, row, i);
      row[i] = rest > 1e-14 * row[i] ? Math.sqrt(rest) : Double.POSITIVE_INFINITY;
      x[i] = (sums[size][i] + pull[i] - Triangle.dot(row, x, i)) / row[i];
    }
    for (int i = size - 1; i >= 0; i--) {
      x[i] /= factor[i][i];
      addScaled(x, -x[i], factor[i], i);
    }
    return x;
  }

  static void addScaled(double[] to, double factor, double[] from, int count) {
    for (int j = 0; j < count; j++) {
      to[j] += factor * from[j];
    }
  }

  private static void addProducts(
      double[] to, double[] a, double[] b, double[] c, double[] d, int i) {
    double ai = a[i];
    double bi = b[i];
    double ci = c[i];
    double di = d[i];
    for (int j = 0; j < to.length; j++) {
      to[j] += (ai * a[j] + bi * b[j]) + (ci * c[j] + di * d[j]);
    }
  }
}
