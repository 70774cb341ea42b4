package org.ngrcfmi.learn.internal.select;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.learn.internal.select.Factors.Trial;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.twin.FeatureMap;

/** Raises the order within one family for as long as that lowers the held-out error. */
final class OrderSearch {
  /** The penalties that are tried: 1e2, 1, 1e-2 and so on to 1e-20. */
  private static final List<Double> RIDGES =
      IntStream.rangeClosed(-1, 10).mapToObj(i -> Double.valueOf("1e" + -2 * i)).toList();

  /** Above this many features, only penalties near the best one so far are tried. */
  private static final int CHEAP_FEATURES = 60;

  /** Odd symmetry makes every second order useless, so one order without gain is not the end. */
  private static final int PATIENCE = 2;

  /** An order gains if it lowers the error to this share. */
  private static final double GAIN = 0.8;

  private static final double STRONG = 1e-2;

  private static final int MIN_ROWS_PER_FEATURE = 3;

  private final CrossValidation validation;
  private final Family family;
  private final int highestPower;
  private final List<Candidate> candidates = new ArrayList<>();
  private @Nullable Candidate best;
  private int ordersDone;
  private int ordersWithoutGain;
  private int trials;

  OrderSearch(CrossValidation validation, Family family, int highestPower) {
    this.validation = validation;
    this.family = family;
    this.highestPower = highestPower;
  }

  /** The best penalty's fit of every map that was tried. */
  List<Candidate> candidates() {
    return candidates;
  }

  int trials() {
    return trials;
  }

  double error() {
    return best == null ? Double.POSITIVE_INFINITY : best.error();
  }

  /** Goes on until the gains end, the error is below {@code goal} or the maps grow too large. */
  void advance(int maxFeatures, double goal) {
    List<Integer> orders = family.orders();
    while (ordersDone < orders.size() && ordersWithoutGain < PATIENCE && error() > goal) {
      List<FeatureMap> maps = affordable(orders.get(ordersDone), maxFeatures);
      if (maps.isEmpty()) {
        return;
      }
      double before = error();
      validate(maps);
      // While every fit is lost, a higher order may still be the first to work.
      boolean gained = error() < GAIN * before || (error() > 0.3 && ordersDone < 3);
      ordersWithoutGain = gained ? 0 : ordersWithoutGain + 1;
      ordersDone++;
    }
  }

  private List<FeatureMap> affordable(int order, int maxFeatures) {
    List<FeatureMap> maps = family.maps(order, best == null ? null : best.features(), highestPower);
    double limit = Math.min(maxFeatures, (double) validation.keptRows() / MIN_ROWS_PER_FEATURE);
    List<FeatureMap> small = maps.stream().filter(map -> size(map) <= limit).toList();
    if (best != null) {
      // A higher order is no gain if it must give up what the parameter needs.
      boolean keepsUp = small.stream().anyMatch(map -> leads(map).allMatch(lead -> lead >= 0));
      return keepsUp ? small : List.of();
    }
    boolean smallestOfAll = small.isEmpty() && ordersDone == 0;
    return (smallestOfAll && validation.trainer().isFeasible(maps.get(0)))
        ? maps.subList(0, 1)
        : small;
  }

  private void validate(List<FeatureMap> maps) {
    // A given penalty is meant for the plain fit.
    int smoothing = family.settings().ridge() == null ? validation.smoothing() : 0;
    Factors widest =
        Factors.of(
            validation, maps.stream().reduce(family.library()::union).orElseThrow(), smoothing);
    List<Factors> all = maps.parallelStream().map(widest::narrowedTo).toList();
    Factors likeliest = all.stream().min(Comparator.comparing(this::novelty)).orElseThrow();
    boolean cheap = best == null || size(likeliest.map()) <= CHEAP_FEATURES;
    Trial first =
        bestOf(likeliest, (best == null || cheap) ? RIDGES : near(best.twin().ridge(), 2));
    List<Trial> results = new ArrayList<>(List.of(first));
    results.addAll(
        all.parallelStream()
            .filter(factors -> !factors.map().equals(likeliest.map()))
            .map(factors -> factors.trial(first.ridge()))
            .toList());
    trials += all.size() - 1;
    results.sort(Comparator.comparingDouble(Trial::error));
    if (!results.get(0).equals(first)) {
      results.set(0, bestOf(results.get(0).factors(), near(first.ridge(), cheap ? 3 : 1)));
    }
    retryLargest(results);
    for (Candidate candidate : results.parallelStream().map(Trial::complete).toList()) {
      candidates.add(candidate);
      best = (best == null || Search.cost(candidate) < Search.cost(best)) ? candidate : best;
    }
  }

  /**
   * A strong penalty may suit one map by hiding what that lacks, and then hides the gain of larger
   * ones too. So where an order gains nothing, the largest map tries the weaker penalties.
   */
  private void retryLargest(List<Trial> results) {
    Trial largest =
        Collections.max(results, Comparator.comparingDouble(trial -> size(trial.factors().map())));
    if (results.get(0).error() >= GAIN * error()
        && largest.ridge() >= STRONG
        && size(largest.factors().map()) <= 2 * CHEAP_FEATURES) {
      results.set(results.indexOf(largest), bestOf(largest.factors(), near(largest.ridge(), 4)));
    }
  }

  /** How far a map's use of the inputs is from that of the leader, raised by one order. */
  private int novelty(Factors factors) {
    return leads(factors.map()).map(Math::abs).sum();
  }

  /** By how much each of a map's degrees in the inputs exceeds the leader's, or else 1. */
  private IntStream leads(FeatureMap map) {
    List<Integer> own = family.library().degrees(map);
    List<Integer> other =
        best == null
            ? Collections.nCopies(own.size(), 1)
            : family.library().degrees(best.features());
    return IntStream.range(1, own.size()).map(i -> own.get(i) - other.get(i));
  }

  private Trial bestOf(Factors factors, List<Double> ridges) {
    Double given = family.settings().ridge();
    List<Trial> results =
        (given != null ? List.of(given) : ridges).parallelStream().map(factors::trial).toList();
    trials += results.size();
    double least = results.stream().mapToDouble(Trial::error).min().orElseThrow();
    // Of penalties that do equally well, the strongest keeps the twin tamest away from the data.
    return results.stream().filter(trial -> trial.error() <= 1.1 * least).findFirst().orElseThrow();
  }

  private static List<Double> near(double ridge, int reach) {
    int index = RIDGES.indexOf(ridge);
    return RIDGES.subList(Math.max(0, index - reach), Math.min(RIDGES.size(), index + reach + 1));
  }

  private double size(FeatureMap map) {
    return validation.trainer().featureCount(map);
  }
}
