package org.ngrcfmi.twin.internal;

/**
 * The triangular factor R of a QR decomposition to which rows can be added, stored by columns.
 *
 * <p>New rows B are absorbed by one Householder reflection per column, which acts on a single row
 * of R and on B, so the zeros of R cost nothing. Four reflections are applied at a time: their dot
 * products share the loads of a column, and their update is a loop that the JIT vectorises.
 */
public final class Triangle {
  private static final int PANEL = 4;

  /** Column j holds rows 0 to j. */
  final double[][] columns;

  private final double[] tau = new double[PANEL];
  private final double[] overlap = new double[PANEL * PANEL];
  private final double[] dots = new double[2 * PANEL];

  Triangle(int size) {
    columns = new double[size][];
    for (int j = 0; j < size; j++) {
      columns[j] = new double[j + 1];
    }
  }

  /**
   * Absorbs the rows of {@code block}, given by columns, and leaves rubbish in it.
   *
   * @param heights for each column, the row from which it and all earlier columns are zero
   */
  void absorb(double[][] block, int[] heights) {
    int size = columns.length;
    for (int first = 0; first < size; first += PANEL) {
      int end = Math.min(size, first + PANEL);
      int rows = heights[end - 1];
      for (int k = first; k < end; k++) {
        tau[k - first] = reflector(block[k], rows, k);
        for (int j = k + 1; j < end; j++) {
          reflect(block[k], tau[k - first], block[j], rows, columns[j], k);
        }
      }
      if (end < size) {
        updateRest(block, first, rows);
      }
    }
  }

  /** Turns {@code v} into the reflection [1; v] that clears it, and returns its factor. */
  private double reflector(double[] v, int rows, int k) {
    double squares = dot(v, v, rows);
    if (squares == 0) {
      return 0;
    }
    double top = columns[k][k];
    double diagonal = -Math.copySign(Math.sqrt(top * top + squares), top);
    double scale = 1 / (top - diagonal);
    for (int i = 0; i < rows; i++) {
      v[i] *= scale;
    }
    columns[k][k] = diagonal;
    return (diagonal - top) / diagonal;
  }

  private static void reflect(double[] v, double tau, double[] a, int rows, double[] r, int k) {
    double w = tau * (r[k] + dot(v, a, rows));
    r[k] -= w;
    for (int i = 0; i < rows; i++) {
      a[i] -= w * v[i];
    }
  }

  private void updateRest(double[][] block, int first, int rows) {
    for (int a = 1; a < PANEL; a++) {
      for (int b = 0; b < a; b++) {
        overlap[a * PANEL + b] = dot(block[first + a], block[first + b], rows);
      }
    }
    for (int j = first + PANEL; j < columns.length; j += 2) {
      boolean pair = j + 1 < columns.length;
      panelDots(block, first, block[j], block[pair ? j + 1 : j], rows);
      update(block, first, j, 0, rows);
      if (pair) {
        update(block, first, j + 1, PANEL, rows);
      }
    }
  }

  private void panelDots(double[][] block, int first, double[] a, double[] b, int rows) {
    double[] v0 = block[first];
    double[] v1 = block[first + 1];
    double[] v2 = block[first + 2];
    double[] v3 = block[first + 3];
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    for (int i = 0; i < rows; i++) {
      a0 += v0[i] * a[i];
      a1 += v1[i] * a[i];
      a2 += v2[i] * a[i];
      a3 += v3[i] * a[i];
      b0 += v0[i] * b[i];
      b1 += v1[i] * b[i];
      b2 += v2[i] * b[i];
      b3 += v3[i] * b[i];
    }
    dots[0] = a0;
    dots[1] = a1;
    dots[2] = a2;
    dots[3] = a3;
    dots[4] = b0;
    dots[5] = b1;
    dots[6] = b2;
    dots[7] = b3;
  }

  /** Each reflection sees the column as the earlier ones left it, hence the overlaps. */
  private void update(double[][] block, int first, int j, int at, int rows) {
    double[] r = columns[j];
    for (int k = 0; k < PANEL; k++) {
      double sum = r[first + k] + dots[at + k];
      for (int earlier = 0; earlier < k; earlier++) {
        sum -= overlap[k * PANEL + earlier] * dots[at + earlier];
      }
      dots[at + k] = tau[k] * sum;
      r[first + k] -= dots[at + k];
    }
    subtract(block[j], block[first], dots[at], block[first + 1], dots[at + 1], rows);
    subtract(block[j], block[first + 2], dots[at + 2], block[first + 3], dots[at + 3], rows);
  }

  private static void subtract(double[] a, double[] u, double x, double[] v, double y, int rows) {
    for (int i = 0; i < rows; i++) {
      a[i] -= x * u[i] + y * v[i];
    }
  }

  /** The dot product of the first {@code rows} elements. */
  public static double dot(double[] a, double[] b, int rows) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < rows; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < rows; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
