package org.ngrcfmi.learn.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.learn.internal.fit.ShootingSegment.Stretch;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.learn.internal.validation.Folds;
import org.ngrcfmi.learn.internal.validation.Noise;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.RidgeRegression;

/**
 * The recordings cut into stretches of one length, and a twin's {@link ShootingSegment}s along all
 * of them.
 */
final class Shooting {
  private static final int MAX_ROWS = 48_000;

  /** A twin follows a stretch if it errs by less than this many deviations, beyond the noise. */
  private static final double FOLLOWING = 0.1;

  /** Nor may its squared error be this many times that of the usual stretch. */
  private static final double OUTLIER = 4;

  /** Stretches are shared out among this many factors, whatever the number of threads. */
  private static final int SHARES = 2;

  /**
   * A twin with its best start states.
   *
   * @param squares for each stretch, the sum of its squared errors in units of the noise
   */
  record Fit(Twin twin, Series starts, List<Double> squares) {}

  private record Followed(Stretch stretch, Series start, double squares) {}

  private final CrossValidation validation;
  private final double[] deviations;
  private final double[] noise;
  private final List<Stretch> stretches;
  private final int uncut;
  private final double usual;
  private final Fit first;

  /**
   * Stretches that {@code twin} cannot follow are halved until it can, so that they teach it.
   *
   * @param guesses the start states that earlier fits found, by {@link Stretch#key}
   */
  Shooting(CrossValidation validation, int steps, Twin twin, Map<Long, Series> guesses) {
    this.validation = validation;
    deviations = validation.deviations();
    Noise found = validation.noise();
    noise = new double[deviations.length];
    Arrays.setAll(noise, s -> deviations[s] * Math.max(found.levels().get(s), found.level() / 10));
    List<Followed> whole =
        cut(validation, steps).parallelStream()
            .map(stretch -> follow(twin, stretch, guesses))
            .toList();
    uncut = whole.size();
    double[] perBlock =
        whole.stream().mapToDouble(f -> f.squares() / f.stretch().blocks()).sorted().toArray();
    usual = Math.max(noise.length, perBlock[uncut / 2]);
    List<Followed> followed =
        whole.parallelStream().flatMap(part -> halved(twin, part, guesses)).toList();
    stretches = followed.stream().map(Followed::stretch).toList();
    first =
        new Fit(
            twin,
            Series.of(followed.stream().map(f -> f.start().row(0)).toArray(double[][]::new)),
            followed.stream().map(Followed::squares).toList());
  }

  private static List<Stretch> cut(CrossValidation validation, int steps) {
    List<Run> runs = validation.trainer().data().runs();
    long numbers = runs.stream().mapToLong(r -> (long) r.samples() * r.signals().columns()).sum();
    int excess = (int) (numbers / MAX_ROWS + 1);
    int block = Math.min(validation.timeScale(), Math.max(excess, validation.timeScale() / 4));
    List<Stretch> stretches = new ArrayList<>();
    for (int number = 0; number < runs.size(); number++) {
      Run run = runs.get(number);
      int count = Math.max(1, run.samples() / steps);
      for (int i = 0; i < count; i += (excess + block - 1) / block) {
        int from = (int) ((long) run.samples() * i / count);
        int to = (int) ((long) run.samples() * (i + 1) / count) - 1;
        // A run's beginning holds its fast transient, which long blocks would blur.
        stretches.add(
            new Stretch(number, new Folds.Piece(run, from, to), i == 0 ? 1 + block / 8 : block));
      }
    }
    return stretches;
  }

  private Followed follow(Twin twin, Stretch stretch, Map<Long, Series> guesses) {
    Folds.Piece piece = stretch.piece();
    Series recorded = piece.run().signals().slice(piece.from(), piece.from() + 1);
    double[] start = guesses.getOrDefault(stretch.key(), recorded).row(0);
    double squares =
        new ShootingSegment(twin.stepMap(), deviations, noise).fitStart(stretch, start);
    return new Followed(stretch, Series.of(start), squares);
  }

  private Stream<Followed> halved(Twin twin, Followed whole, Map<Long, Series> guesses) {
    Stretch stretch = whole.stretch();
    Folds.Piece piece = stretch.piece();
    int length = piece.to() - piece.from() + 1;
    if (whole.squares() <= tolerated(stretch) || length < 4) {
      return Stream.of(whole);
    }
    int middle = piece.from() + length / 2;
    int block = Math.max(1, Math.min(stretch.block(), length / 8));
    return Stream.of(
            new Folds.Piece(piece.run(), piece.from(), middle - 1),
            new Folds.Piece(piece.run(), middle, piece.to()))
        .map(half -> follow(twin, new Stretch(stretch.run(), half, block), guesses))
        .flatMap(half -> halved(twin, half, guesses));
  }

  private double tolerated(Stretch stretch) {
    double error = FOLLOWING / validation.noise().level();
    double most = noise.length * (stretch.block() * error * error + OUTLIER);
    return stretch.blocks() * Math.min(most, OUTLIER * usual);
  }

  /** Whether the twin followed most stretches at their full length. */
  boolean isMostlyWhole() {
    return stretches.size() <= 1.5 * uncut;
  }

  /** The fit of the twin for which the stretches were cut. */
  Fit first() {
    return first;
  }

  /** A fit's start states, as guesses for the next. */
  Map<Long, Series> starts(Fit fit) {
    Map<Long, Series> starts = new HashMap<>();
    for (int i = 0; i < stretches.size(); i++) {
      starts.put(stretches.get(i).key(), fit.starts().slice(i, i + 1));
    }
    return starts;
  }

  /** The number of errors that are left once the starts have been fitted. */
  int freedom() {
    return noise.length * stretches.stream().mapToInt(stretch -> stretch.blocks() - 1).sum();
  }

  Fit fit(Twin twin, Series guessed) {
    double[][] starts = guessed.toRows();
    Double[] squares = new Double[starts.length];
    IntStream.range(0, SHARES)
        .parallel()
        .forEach(
            share -> {
              var segment = new ShootingSegment(twin.stepMap(), deviations, noise);
              for (int i = share; i < starts.length; i += SHARES) {
                squares[i] = segment.fitStart(stretches.get(i), starts[i]);
              }
            });
    return new Fit(twin, Series.of(starts), List.of(squares));
  }

  /** The sum of squared errors, to which a run that is lost adds a limited amount. */
  double squares(Fit fit) {
    double sum = 0;
    for (int i = 0; i < stretches.size(); i++) {
      sum += Math.min(fit.squares().get(i), 4 * tolerated(stretches.get(i)));
    }
    return sum;
  }

  /** The Gauss-Newton regression for the weights of a map that has all the fit's features. */
  RidgeRegression linearise(Fit fit, FeatureMap map) {
    Twin twin = ModelAverage.of(validation.trainer(), map, fit.twin(), fit.twin(), 0);
    double[] weights = weights(twin);
    List<RidgeRegression> shares =
        IntStream.range(0, SHARES)
            .parallel()
            .mapToObj(
                share -> {
                  var segment = new ShootingSegment(twin.stepMap(), deviations, noise);
                  var regression = new RidgeRegression(weights.length, 1);
                  for (int i = share; i < stretches.size(); i += SHARES) {
                    segment.linearise(stretches.get(i), fit.starts().row(i), weights, regression);
                  }
                  return regression.finish();
                })
            .toList();
    shares.subList(1, SHARES).forEach(shares.get(0)::add);
    return shares.get(0);
  }

  /** A twin's weights in the order and units of the regression's columns. */
  double[] weights(Twin twin) {
    Series bySignal = twin.stepMap().weights();
    int signals = deviations.length;
    double[] weights = new double[signals * bySignal.columns()];
    Arrays.setAll(weights, j -> bySignal.get(j % signals, j / signals) / deviations[j % signals]);
    return weights;
  }

  /** The inverse of {@link #weights}. */
  Twin twin(FeatureMap map, double ridge, double[] weights) {
    int signals = deviations.length;
    double[][] bySignal = new double[signals][weights.length / signals];
    for (int j = 0; j < weights.length; j++) {
      bySignal[j % signals][j / signals] = weights[j] * deviations[j % signals];
    }
    return validation.trainer().twin(map, ridge, Series.of(bySignal));
  }
}
