package org.ngrcfmi.learn.internal.select;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.learn.internal.validation.Folds;
import org.ngrcfmi.learn.internal.validation.Sample;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.RidgeRegression;

/**
 * The QR factors of one feature map, one for each fold that is left out. The recordings are read
 * once; every penalty, and every map whose features are among these, is solved from the factors.
 */
final class Factors {
  private final CrossValidation validation;
  private final FeatureMap map;
  private final List<RidgeRegression> withoutFold;
  private final RidgeRegression whole;
  private final int[] columns;

  private Factors(
      CrossValidation validation,
      FeatureMap map,
      List<RidgeRegression> withoutFold,
      RidgeRegression whole,
      int[] columns) {
    this.validation = validation;
    this.map = map;
    this.withoutFold = withoutFold;
    this.whole = whole;
    this.columns = columns;
  }

  /** Held-out fits at one penalty, and the geometric mean of their errors. */
  record Trial(Factors factors, double ridge, List<Twin> withoutFold, double error) {
    Candidate complete() {
      RidgeRegression all = factors.whole.select(factors.columns);
      return new Candidate(factors.twin(all, ridge), withoutFold, error);
    }
  }

  static Factors of(CrossValidation validation, FeatureMap map, int smoothing) {
    Trainer trainer = validation.trainer();
    int features = (int) trainer.featureCount(map);
    List<RidgeRegression> parts =
        validation.kept().parallelStream()
            .map(samples -> factor(trainer, map, samples, smoothing))
            .toList();
    List<RidgeRegression> sums =
        IntStream.rangeClosed(0, Folds.COUNT)
            .parallel()
            .mapToObj(fold -> sumWithout(parts, fold == Folds.COUNT ? -1 : fold))
            .toList();
    int[] all = IntStream.range(0, features).toArray();
    return new Factors(validation, map, sums.subList(0, Folds.COUNT), sums.get(Folds.COUNT), all);
  }

  FeatureMap map() {
    return map;
  }

  /** The factors of a map whose features are all among those of this one. */
  Factors narrowedTo(FeatureMap smaller) {
    if (smaller.equals(map)) {
      return this;
    }
    int[] chosen =
        validation.trainer().program(smaller).positionsIn(validation.trainer().program(map));
    List<RidgeRegression> narrowed = withoutFold.stream().map(r -> r.select(chosen)).toList();
    return new Factors(validation, smaller, narrowed, whole, chosen);
  }

  Trial trial(double ridge) {
    List<Twin> twins = new ArrayList<>();
    double logarithms = 0;
    for (int fold = 0; fold < Folds.COUNT; fold++) {
      twins.add(twin(withoutFold.get(fold), ridge));
      logarithms += StrictMath.log(Math.max(1e-15, validation.error(twins.get(fold), fold)));
    }
    return new Trial(this, ridge, twins, StrictMath.exp(logarithms / Folds.COUNT));
  }

  private Twin twin(RidgeRegression regression, double ridge) {
    return validation.trainer().twin(map, ridge, regression.solve(ridge));
  }

  private static RidgeRegression factor(
      Trainer trainer, FeatureMap map, List<Sample> samples, int smoothing) {
    int features = (int) trainer.featureCount(map);
    int signals = trainer.data().signals().size();
    var rows = new SmoothedRows(trainer.rows(map), features + signals, smoothing);
    var regression = new RidgeRegression(features, signals);
    for (Sample sample : samples) {
      if (sample.index() >= map.historyLength() - 1) {
        regression.add(rows.at(sample.run(), sample.index()));
      }
    }
    return regression.finish();
  }

  private static RidgeRegression sumWithout(List<RidgeRegression> parts, int leftOut) {
    RidgeRegression sum = parts.get(Folds.COUNT).copy();
    for (int part = 0; part < Folds.COUNT; part++) {
      if (part != leftOut) {
        sum.add(parts.get(part));
      }
    }
    return sum;
  }
}
