package org.ngrcfmi.learn.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ngrcfmi.learn.internal.validation.Folds.Piece;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.internal.RegressionRows;
import org.ngrcfmi.twin.internal.RidgeRegression;

/**
 * Picks the steps that say most. A long run repeats its attractor, while its transient is seen
 * once, so steps are kept in proportion to their leverage in a small polynomial fit.
 */
final class Thinning {
  static final int BUDGET = 6000;

  private static final int PILOT_FEATURES = 40;
  private static final int PILOT_ORDER = 4;

  private Thinning() {}

  /** For each part of the folds, the steps that are kept, in order. */
  static List<List<Sample>> of(Trainer trainer, Folds folds) {
    long total = folds.parts().stream().mapToLong(Thinning::steps).sum();
    return folds.parts().parallelStream()
        .map(part -> thin(trainer, part, (double) (BUDGET * steps(part)) / (double) total))
        .toList();
  }

  private static long steps(List<Piece> part) {
    return part.stream().mapToLong(piece -> piece.to() - piece.from()).sum();
  }

  private static List<Sample> thin(Trainer trainer, List<Piece> part, double budget) {
    double[] weights = new double[Math.toIntExact(steps(part))];
    if (weights.length <= budget) {
      Arrays.fill(weights, 1);
    } else {
      leverages(trainer, part, weights);
      scaleToSum(weights, budget);
    }
    List<Sample> kept = new ArrayList<>();
    double credit = 0.5;
    int row = 0;
    for (Piece piece : part) {
      for (int index = piece.from(); index < piece.to(); index++) {
        credit += weights[row++];
        if (credit >= 1) {
          credit--;
          kept.add(new Sample(piece, index));
        }
      }
    }
    return kept;
  }

  /** Scales the weights so that, capped at 1, they add up to about {@code sum}. */
  private static void scaleToSum(double[] weights, double sum) {
    for (int round = 0; round < 6; round++) {
      double present = 0;
      for (double weight : weights) {
        present += weight;
      }
      for (int i = 0; i < weights.length; i++) {
        weights[i] = Math.min(1, weights[i] * sum / present);
      }
    }
  }

  private static void leverages(Trainer trainer, List<Piece> part, double[] result) {
    FeatureMap map = pilot(trainer);
    int features = (int) trainer.featureCount(map);
    RegressionRows rows = trainer.rows(map);
    var regression = new RidgeRegression(features, 0);
    double[] penalty = new double[features];
    for (int f = 0; f < features; f++) {
      Arrays.fill(penalty, 0);
      penalty[f] = 1e-3;
      regression.add(penalty);
    }
    part.forEach(p -> forEachRow(p, rows, regression::add));
    regression.finish();
    int[] next = {0};
    for (Piece piece : part) {
      forEachRow(piece, rows, row -> result[next[0]++] = regression.leverage(row));
    }
  }

  private static void forEachRow(Piece piece, RegressionRows rows, Consumer<double[]> action) {
    for (int index = piece.from(); index < piece.to(); index++) {
      action.accept(rows.at(piece.run(), index));
    }
  }

  private static FeatureMap pilot(Trainer trainer) {
    int order = PILOT_ORDER;
    while (order > 1
        && trainer.featureCount(new FeatureMap.Joint(1, 1, order, 0)) > PILOT_FEATURES) {
      order--;
    }
    return new FeatureMap.Joint(1, 1, order, 0);
  }
}
