package org.ngrcfmi.twin.internal;

import java.util.Arrays;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ngrcfmi.data.Series;

/**
 * Ridge regression by QR, in memory that does not grow with the number of rows.
 *
 * <p>The normal equations square the condition number, which monomial features push to 1e8 and
 * beyond, so they are never formed. Blocks of rows [features | targets] are folded into the
 * triangular factor of all earlier rows. The penalty enters last, as the rows [√β·I | 0], so one
 * factor serves every β and every subset of the features. Once {@link #finish} has been called,
 * threads may share a regression as long as none adds to it.
 */
public final class RidgeRegression {
  private static final int BLOCK_ROWS = 512;
  private static final double[][] NO_BLOCK = {};

  private final int features;
  private final int width;
  private final Triangle factor;
  private double[][] block = NO_BLOCK;
  private int filled;

  public RidgeRegression(int features, int targets) {
    this.features = features;
    this.width = features + targets;
    this.factor = new Triangle(width);
  }

  /** Adds one sample: its features followed by its targets. */
  public void add(double[] row) {
    if (block.length == 0) {
      block = new double[width][BLOCK_ROWS];
    }
    for (int column = 0; column < width; column++) {
      block[column][filled] = row[column];
    }
    if (++filled == BLOCK_ROWS) {
      fold();
    }
  }

  /** Adds all samples of a regression over the same features. */
  public void add(RidgeRegression other) {
    other.finish().foldInto(factor, allFeatures());
  }

  public RidgeRegression copy() {
    var copy = new RidgeRegression(features, width - features);
    finish();
    Arrays.setAll(copy.factor.columns, j -> factor.columns[j].clone());
    return copy;
  }

  /** Folds the rows that are still pending. */
  public RidgeRegression finish() {
    if (block.length > 0) {
      fold();
      block = NO_BLOCK;
    }
    return this;
  }

  /** The regression of the same samples on some of the features, given in ascending order. */
  public RidgeRegression select(int[] chosen) {
    if (chosen.length == features) {
      return this;
    }
    var smaller = new RidgeRegression(chosen.length, width - features);
    finish().foldInto(smaller.factor, chosen);
    return smaller;
  }

  /** The weights that minimise the squared error plus β times their squares: a row per target. */
  public Series solve(double beta) {
    Penalised penalised = penalised(beta);
    double[][] weights = new double[width - features][];
    Arrays.setAll(weights, penalised::weights);
    return Series.of(weights);
  }

  public Penalised penalised(double beta) {
    var penalised = new Triangle(width);
    for (int i = 0; i < features; i++) {
      penalised.columns[i][i] = Math.sqrt(beta);
    }
    finish().foldInto(penalised, allFeatures());
    return new Penalised(penalised.columns, features, beta);
  }

  /** The factor R of the samples and one penalty. */
  public static final class Penalised {
    private final double[][] columns;
    private final int features;
    private final double beta;

    private Penalised(double[][] columns, int features, double beta) {
      this.columns = columns;
      this.features = features;
      this.beta = beta;
    }

    public double[] weights(int target) {
      return spread(columns[features + target]);
    }

    /** The least sum of a target's squared errors and its penalty. */
    public double squares(int target) {
      double[] rest =
          Arrays.copyOfRange(columns[features + target], features, features + target + 1);
      return Triangle.dot(rest, rest, rest.length);
    }

    /** ln det(RᵀR/β), which is what the marginal likelihood charges for the weights. */
    public double complexity() {
      double sum = 0;
      for (int j = 0; j < features; j++) {
        sum += StrictMath.log(columns[j][j] * columns[j][j] / beta);
      }
      return sum;
    }

    /** R⁻¹z. If z is as random as the samples' errors, so is this as the weights' errors. */
    public double[] spread(double[] z) {
      double[] upper = new double[features * features];
      for (int column = 0; column < features; column++) {
        for (int row = 0; row <= column; row++) {
          upper[row * features + column] = columns[column][row];
        }
      }
      double[] result = Arrays.copyOf(z, features);
      TriangularSolver_DDRM.solveU(upper, result, features);
      return result;
    }
  }

  /** How unlike the finished rows a row is: 0 to 1 for one of them. Overwrites its features. */
  public double leverage(double[] row) {
    double squares = 0;
    for (int j = 0; j < features; j++) {
      double[] column = factor.columns[j];
      row[j] = (row[j] - Triangle.dot(column, row, j)) / column[j];
      squares += row[j] * row[j];
    }
    return squares;
  }

  private void fold() {
    int[] heights = new int[width];
    Arrays.fill(heights, filled);
    factor.absorb(block, heights);
    filled = 0;
  }

  private void foldInto(Triangle target, int[] chosen) {
    int size = target.columns.length;
    double[][] rows = new double[size][];
    int[] heights = new int[size];
    for (int j = 0; j < size; j++) {
      int column = j < chosen.length ? chosen[j] : features + j - chosen.length;
      rows[j] = Arrays.copyOf(factor.columns[column], width);
      heights[j] = column + 1;
    }
    target.absorb(rows, heights);
  }

  private int[] allFeatures() {
    int[] all = new int[features];
    Arrays.setAll(all, i -> i);
    return all;
  }
}
