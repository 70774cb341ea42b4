package org.ngrcfmi.learn.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.learn.internal.validation.Folds;
import org.ngrcfmi.twin.internal.FeatureProgram;
import org.ngrcfmi.twin.internal.RidgeRegression;
import org.ngrcfmi.twin.internal.StepMap;

/**
 * Free runs of a twin with one tap along short stretches of the recordings, each from the start
 * state that suits it best, and how their errors depend on the weights. For one thread.
 *
 * <p>A row is [∂x/∂start | ∂x/∂weights | recorded − x] for one signal, averaged over a block of
 * samples and divided by its noise. Weight (feature f, signal s) has column f·signals + s, and is
 * in deviations of its signal.
 */
final class ShootingSegment {
  private static final int START_ITERATIONS = 10;

  /** A run is lost once it is this many deviations from the recording. */
  private static final double LOST = 10;

  /** The samples of a piece of the run with that number, compared in blocks of {@code block}. */
  record Stretch(int run, Folds.Piece piece, int block) {
    /** The same for all stretches that begin at one sample. */
    long key() {
      return (long) run << Integer.SIZE | piece.from();
    }

    int blocks() {
      return 1 + (piece.to() - piece.from()) / block;
    }
  }

  private final StepMap map;
  private final FeatureProgram program;
  private final int signals;
  private final double[] deviations;
  private final double[] noise;
  private final double[] variables;
  private final double[] slots;
  private final double[] jacobian;

  /** {@code noise} is in each signal's own unit. */
  ShootingSegment(StepMap map, double[] deviations, double[] noise) {
    this.map = map;
    this.deviations = deviations;
    this.noise = noise;
    program = map.program();
    signals = deviations.length;
    variables = new double[program.variables()];
    slots = new double[program.slots()];
    jacobian = new double[signals * variables.length];
  }

  /** Improves {@code start} in place, and returns the sum of squared errors; infinite if lost. */
  double fitStart(Stretch stretch, double[] start) {
    double squares = Double.POSITIVE_INFINITY;
    double[] tried = start.clone();
    for (int iteration = 0; iteration < START_ITERATIONS; iteration++) {
      List<double[]> rows = rows(stretch, tried, 0);
      double found = rows.isEmpty() ? Double.POSITIVE_INFINITY : squares(rows);
      if (!(found < squares)) {
        if (iteration == 0) {
          break;
        }
        Arrays.setAll(tried, s -> start[s] + (tried[s] - start[s]) / 3);
        continue;
      }
      squares = found;
      System.arraycopy(tried, 0, start, 0, signals);
      double[] change = eliminateStart(rows);
      if (squares(rows) > 0.99 * found) {
        return squares(rows);
      }
      Arrays.setAll(tried, s -> start[s] + change[s]);
    }
    return squares;
  }

  /** Adds the linear equations for new {@code weights} that hold whatever the start becomes. */
  void linearise(Stretch stretch, double[] start, double[] weights, RidgeRegression regression) {
    List<double[]> rows = rows(stretch, start, weights.length);
    if (!rows.isEmpty()) {
      eliminateStart(rows);
    }
    for (double[] row : rows) {
      double[] equation = Arrays.copyOfRange(row, signals, row.length);
      double present = 0;
      for (int j = 0; j < weights.length; j++) {
        present += equation[j] * weights[j];
      }
      equation[weights.length] += present;
      regression.add(equation);
    }
  }

  /** The rows of one run, or none if it is lost. The first sample is a block by itself. */
  private List<double[]> rows(Stretch stretch, double[] start, int weights) {
    Folds.Piece piece = stretch.piece();
    int width = signals + weights + 1;
    double[][] present = new double[signals][width];
    double[][] next = new double[signals][width];
    double[][] sums = new double[signals][width];
    for (int s = 0; s < signals; s++) {
      present[s][s] = 1;
      variables[s] = start[s];
    }
    List<double[]> rows = new ArrayList<>();
    for (int sample = piece.from(); sample <= piece.to(); sample++) {
      int block = sample == piece.from() ? 1 : stretch.block();
      for (int s = 0; s < signals; s++) {
        double error = piece.run().signals().get(sample, s) - variables[s];
        if (!(Math.abs(error) < LOST * deviations[s])) {
          return List.of();
        }
        present[s][width - 1] = error;
        addScaled(sums[s], present[s], 1 / (noise[s] * Math.sqrt(block)));
        if ((sample - piece.from()) % block == 0) {
          rows.add(sums[s]);
          sums[s] = new double[width];
        }
      }
      piece.run().inputs().copyRow(sample, variables, signals);
      advance(present, next, weights > 0);
      double[][] spare = present;
      present = next;
      next = spare;
    }
    return rows;
  }

  private void advance(double[][] present, double[][] next, boolean byWeights) {
    if (byWeights) {
      program.evaluate(variables, slots);
    }
    map.apply(variables, variables);
    map.jacobian(jacobian);
    for (int s = 0; s < signals; s++) {
      Arrays.fill(next[s], 0);
      for (int from = 0; from < signals; from++) {
        addScaled(next[s], present[from], jacobian[s * variables.length + from]);
      }
      for (int f = 0; byWeights && f < program.features(); f++) {
        next[s][signals + f * signals + s] += deviations[s] * slots[program.slotOf(f)];
      }
    }
  }

  /** Projects the start's columns out by Gram-Schmidt, and returns its least-squares change. */
  private double[] eliminateStart(List<double[]> rows) {
    int width = rows.get(0).length;
    double[][] shares = new double[signals][width];
    for (int k = 0; k < signals; k++) {
      double norm = 0;
      for (double[] row : rows) {
        norm += row[k] * row[k];
      }
      for (double[] row : rows) {
        addScaled(shares[k], row, row[k] / norm);
      }
      for (double[] row : rows) {
        addScaled(row, shares[k], -row[k]);
      }
    }
    double[] change = new double[signals];
    for (int k = signals - 1; k >= 0; k--) {
      change[k] = shares[k][width - 1];
      for (int later = k + 1; later < signals; later++) {
        change[k] -= shares[k][later] * change[later];
      }
    }
    return change;
  }

  private static double squares(List<double[]> rows) {
    double squares = 0;
    for (double[] row : rows) {
      squares += row[row.length - 1] * row[row.length - 1];
    }
    return squares;
  }

  private static void addScaled(double[] sum, double[] term, double factor) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }
}
