package org.ngrcfmi.track.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/** Compares designs by their cost in the same trials, and drops those that fall behind early. */
@SuppressWarnings("deprecation")
final class SuccessiveHalving {
  /** After a round of n trials, a candidate stays if it is within this share over n of the best. */
  private static final double BEHIND_BEST = 0.5;

  /**
   * The same beside the first candidate. It is tighter, since the trials are those that favour
   * rivals.
   */
  private static final double BEHIND_FIRST = 0.05;

  /**
   * A rival must cost less than this share of the first candidate, or the search would chase noise.
   */
  private static final double CLEARLY_LESS = 0.99;

  /**
   * Candidates times trials in a round: each round has twice the trials, and half the candidates.
   */
  private static final int ROUND_SIZE = 10;

  /** A design and its cost in each trial so far. */
  static final class Candidate {

    final TrackingDesign design;
    private final Map<Trial, TrialCost.Outcome> outcomes = new HashMap<>();

    Candidate(TrackingDesign design) {
      this.design = design;
    }
  }

  private final Testbed testbed;
  private final Robustness robustness;
  private final List<Trial> trials = new ArrayList<>();

  SuccessiveHalving(Testbed testbed, Robustness robustness) {
    this.robustness = robustness;
    this.testbed = testbed;
  }

  void add(Trial trial) {
    trials.add(trial);
  }

  /** The mean cost of a candidate that has won a comparison since the last trial was added. */
  double cost(Candidate candidate) {
    return cost(candidate, trials) / trials.size();
  }

  /** The figures of a candidate that has won a comparison, in words. */
  String describe(Candidate candidate) {
    Collection<TrialCost.Outcome> outcomes = candidate.outcomes.values();
    long lost = outcomes.stream().filter(TrialCost.Outcome::lost).count();
    double mean = outcomes.stream().mapToDouble(TrialCost.Outcome::figure).average().orElse(0);
    return lost > 0
        ? "loses the plant in %s of %s trials".formatted(lost, outcomes.size())
        : candidate.design.problem().bandsAlone()
            ? "costs " + Numbers.rounded(mean, 3)
            : "has a mean error of " + Numbers.rounded(100 * mean, 2) + "%";
  }

  private double cost(Candidate candidate, List<Trial> some) {
    return some.size() * TrialCost.FRAGILITY * robustness.violation(candidate.design)
        + TrialCost.total(
            candidate.design.problem(),
            some.stream()
                .mapToDouble(trial -> requireNonNull(candidate.outcomes.get(trial)).cost())
                .sum(),
            some.size());
  }

  /**
   * The best. The first candidate is never dropped, and wins unless another beats it by 1%. Once
   * the budget is spent, one that has been tried before meets no rivals.
   */
  Candidate winner(List<Candidate> candidates) {
    Candidate first = candidates.get(0);
    boolean known = !first.outcomes.isEmpty();
    run(List.of(first), trials);
    if (known && testbed.isSpent()) {
      return first;
    }
    // The trials that cost the first candidate most tell most about the others.
    List<Trial> order = new ArrayList<>(trials);
    order.sort(Comparator.comparingDouble(trial -> -cost(first, List.of(trial))));
    Collections.swap(order, 1, order.size() / 2);
    // One that is too fragile to win needs no trials.
    List<Candidate> field =
        candidates.stream()
            .filter(
                e ->
                    e.equals(first)
                        || TrialCost.FRAGILITY * robustness.violation(e.design) < cost(first))
            .toList();
    for (int count = 2; ; count = Math.min(order.size(), 2 * count)) {
      List<Trial> round = order.subList(0, count);
      run(field, round);
      List<Candidate> ranked =
          field.stream().sorted(Comparator.comparingDouble(e -> cost(e, round))).toList();
      double least = cost(ranked.get(0), round);
      if (count == order.size() || testbed.isSpent()) {
        Candidate best = least < CLEARLY_LESS * cost(first, round) ? ranked.get(0) : first;
        run(List.of(best), trials);
        return best;
      }
      double limit =
          Math.min(
              least * (1 + BEHIND_BEST / count), cost(first, round) * (1 + BEHIND_FIRST / count));
      field =
          Stream.concat(
                  Stream.of(first),
                  ranked.stream()
                      .filter(e -> cost(e, round) <= limit)
                      .limit(Math.max(2, ROUND_SIZE / count)))
              .distinct()
              .toList();
    }
  }

  private void run(List<Candidate> candidates, List<Trial> round) {
    List<Candidate> late =
        candidates.stream().filter(e -> !e.outcomes.keySet().containsAll(round)).toList();
    List<Trial> open =
        round.stream()
            .filter(t -> late.stream().anyMatch(e -> !e.outcomes.containsKey(t)))
            .toList();
    if (open.isEmpty()) {
      return;
    }
    List<Episode> episodes = testbed.control(late.stream().map(e -> e.design).toList(), open);
    for (int i = 0; i < episodes.size(); i++) {
      Candidate candidate = late.get(i / open.size());
      Trial trial = open.get(i % open.size());
      candidate.outcomes.put(trial, TrialCost.outcome(candidate.design, trial, episodes.get(i)));
    }
  }
}
