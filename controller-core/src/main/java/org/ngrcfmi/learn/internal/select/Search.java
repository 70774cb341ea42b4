package org.ngrcfmi.learn.internal.select;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.twin.FeatureRequest;

/**
 * All that was tried for one set of settings.
 *
 * @param ranked the candidates, best first
 * @param trials how many combinations of map and penalty were validated
 */
public record Search(List<Candidate> ranked, int trials) {
  /** The largest held-out error of a twin that is of use. */
  public static final double ADEQUATE = 0.2;

  /** Any adequate twin comes before all that are not, whatever its size. */
  public static final Comparator<Candidate> RANKING =
      Comparator.<Candidate, Boolean>comparing(candidate -> candidate.error() > ADEQUATE)
          .thenComparingDouble(Search::cost);

  /** The most features that an automatic choice has. */
  static final int MAX_FEATURES = 500;

  /** Families with taps compete at this size before the best few go on. */
  private static final int HEAT_FEATURES = 130;

  private static final int FINALISTS = 4;

  /** An error so small that a larger twin has nothing to add. */
  private static final double EXACT = 1e-7;

  /** With an error below this, the signals are taken to be the plant's whole state. */
  private static final double WHOLE_STATE = 5e-3;

  /** A free run from a noisy start errs by up to about this many times the noise. */
  private static final double NOISE_GAIN = 5;

  /** Tries the fewest taps that the settings allow. */
  public static Search begin(
      CrossValidation validation, FeatureRequest settings, int highestPower) {
    return new Search(List.of(), 0)
        .plus(race(validation, Family.first(settings, validation.timeScale()), highestPower));
  }

  /** Goes on to more taps if the signals do not seem to be the plant's whole state. */
  public Search finish(CrossValidation validation, FeatureRequest settings, int highestPower) {
    double explained = Math.max(WHOLE_STATE, NOISE_GAIN * validation.noise().level());
    if (ranked.stream()
        .anyMatch(candidate -> candidate.error() <= Math.min(explained, Search.ADEQUATE))) {
      return this;
    }
    int signals = validation.trainer().data().signals().size();
    List<Family> further =
        Family.further(settings, validation.timeScale(), signals).stream()
            .filter(family -> validation.handicap(family.seed().historyLength()) < 2)
            .toList();
    return plus(race(validation, further, highestPower));
  }

  private Search plus(List<OrderSearch> sweeps) {
    return new Search(
        Stream.concat(ranked.stream(), sweeps.stream().flatMap(s -> s.candidates().stream()))
            .sorted(RANKING)
            .toList(),
        trials + sweeps.stream().mapToInt(OrderSearch::trials).sum());
  }

  /**
   * What candidates are ranked by: their error, doubled for delay taps or 16 times the features.
   */
  public static double cost(Candidate candidate) {
    double error = Math.max(EXACT, candidate.error());
    double size = Math.sqrt(Math.sqrt(candidate.twin().featureCount()));
    return error * size * (candidate.features().taps() > 1 ? 2 : 1);
  }

  private static List<OrderSearch> race(
      CrossValidation validation, List<Family> families, int highestPower) {
    List<OrderSearch> sweeps =
        families.stream().map(f -> new OrderSearch(validation, f, highestPower)).toList();
    if (sweeps.size() > FINALISTS) {
      sweeps.parallelStream().forEach(sweep -> sweep.advance(HEAT_FEATURES, EXACT));
    }
    sweeps.stream()
        .sorted(Comparator.comparingDouble(OrderSearch::error))
        .limit(FINALISTS)
        .toList()
        .parallelStream()
        .forEach(sweep -> sweep.advance(MAX_FEATURES, EXACT));
    return sweeps;
  }
}
