package org.ngrcfmi.track.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;

/** Compares designs by their cost in the same trials, and drops those that fall behind early. */
@SuppressWarnings("deprecation")
final class SuccessiveHalving {
  /**
   * What a command's move across its range costs, in samples of an error of the whole range. It is
   * small, so that it only decides between designs of like error.
   */
  private static final double MOVE = 0.1;

  /** The same for missing a set point or a bound; it grows with the logarithm of the miss. */
  private static final double MISS = 5;

  /** After a round of n trials, a candidate stays if it is within this share over n of the best. */
  private static final double BEHIND_BEST = 0.5;

  /**
   * The same beside the first candidate. It is tighter, since the trials are those that favour
   * rivals.
   */
  private static final double BEHIND_FIRST = 0.05;

  /**
   * A final error counts as a miss from this share of the tolerance, which leaves the verdict room.
   */
  private static final double NEAR_MISS = 0.4;

  /**
   * What a hold costs in which the plant is lost, or which it never reaches: more than any error
   * does.
   */
  private static final double LOST_HOLD = 200;

  /** Losing the plant at all costs as much as this many further holds. */
  private static final double LOSS = 2;

  /** Of two that fail in the same hold, the one that lasts e times as long is better by this. */
  private static final double ENDURANCE = 20;

  /**
   * A rival must cost less than this share of the first candidate, or the search would chase noise.
   */
  private static final double CLEARLY_LESS = 0.99;

  /**
   * Candidates times trials in a round: each round has twice the trials, and half the candidates.
   */
  private static final int ROUND_SIZE = 10;

  /**
   * What each trial costs more for a sensitivity that is e times too high. A tenth too high
   * outweighs the speed that it buys.
   */
  private static final double FRAGILITY = 100;

  /** With further delay, an overshoot beyond this share of its step counts as a miss. */
  private static final double OVERSHOOT = 0.05;

  /** Behind a dead time every error lasts long, so a miss must weigh more to count beside them. */
  private static final double DEAD_TIME_MISS = 4 * MISS;

  /** A design and its cost in each trial so far. */
  static final class Candidate {

    final TrackingDesign design;
    private final Map<Trial, Double> costs = new HashMap<>();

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

  private double cost(Candidate candidate, List<Trial> some) {
    return some.size() * FRAGILITY * robustness.violation(candidate.design)
        + some.stream().mapToDouble(trial -> requireNonNull(candidate.costs.get(trial))).sum();
  }

  /** The best. The first candidate is never dropped, and wins unless another beats it by 1%. */
  Candidate winner(List<Candidate> candidates) {
    Candidate first = candidates.get(0);
    run(List.of(first), trials);
    // The trials that cost the first candidate most tell most about the others.
    List<Trial> order = new ArrayList<>(trials);
    order.sort(Comparator.comparingDouble(trial -> -cost(first, List.of(trial))));
    Collections.swap(order, 1, order.size() / 2);
    // One that is too fragile to win needs no trials.
    List<Candidate> field =
        candidates.stream()
            .filter(
                e -> e.equals(first) || FRAGILITY * robustness.violation(e.design) < cost(first))
            .toList();
    for (int count = 2; ; count = Math.min(order.size(), 2 * count)) {
      List<Trial> round = order.subList(0, count);
      run(field, round);
      List<Candidate> ranked =
          field.stream().sorted(Comparator.comparingDouble(e -> cost(e, round))).toList();
      double least = cost(ranked.get(0), round);
      if (count == order.size()) {
        return least < CLEARLY_LESS * cost(first, round) ? ranked.get(0) : first;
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
        candidates.stream().filter(e -> !e.costs.keySet().containsAll(round)).toList();
    List<Trial> open =
        round.stream().filter(t -> late.stream().anyMatch(e -> !e.costs.containsKey(t))).toList();
    if (open.isEmpty()) {
      return;
    }
    List<Episode> episodes = testbed.control(late.stream().map(e -> e.design).toList(), open);
    for (int i = 0; i < episodes.size(); i++) {
      Candidate candidate = late.get(i / open.size());
      Trial trial = open.get(i % open.size());
      candidate.costs.put(trial, cost(candidate.design, trial, episodes.get(i)));
    }
  }

  /** The integral of the absolute error in ranges and samples, with the moves and the misses. */
  static double cost(TrackingDesign design, Trial trial, Episode episode) {
    TrackingProblem problem = design.problem();
    Columns columns = Columns.of(problem);
    Series rows = episode.rows();
    double cost = 0;
    for (int s = 0; s < problem.track().size(); s++) {
      Band range = problem.track().get(s);
      double[] values = rows.column(problem.signalOf(range));
      for (int i = 0; i < values.length; i++) {
        double error = Math.abs(values[i] - rows.get(i, columns.setPoints() + s)) / range.width();
        cost += Math.min(1, error) / problem.track().size();
      }
    }
    for (int j = 0; j < problem.actuators().size(); j++) {
      double[] commands = rows.column(columns.commands() + j);
      double weight = MOVE / problem.inputs().get(j).width() / problem.actuators().size();
      for (int i = 1; i < commands.length; i++) {
        cost += weight * Math.abs(commands[i] - commands[i - 1]);
      }
    }
    Grade grade = Grade.of(design, trial, episode);
    for (Grade.Response response : grade.responses()) {
      cost += response.limits().isEmpty() ? miss(response.finalError()) : 0;
      if (trial.stress().delay() > 0 && response.overshoot() > OVERSHOOT) {
        cost +=
            (trial.stress().delay() > 1 ? DEAD_TIME_MISS : MISS)
                * StrictMath.log(response.overshoot() / OVERSHOOT);
      }
      cost += response.stood() ? 0 : MISS;
    }
    cost += grade.excess().stream().mapToDouble(share -> 2 * miss(share)).sum();
    boolean misread =
        trial.holds().stream()
            .anyMatch(hold -> hold.upset() == Upset.SPIKE || hold.upset() == Upset.DROPOUT);
    cost +=
        MISS
            * StrictMath.log1p(
                misread ? Math.max(0, grade.faults() - Upset.DROPOUT_SAMPLES) : grade.faults());
    int lost = trial.holds().size() - grade.responses().size() / problem.track().size();

    return lost == 0 ? cost : (lost + LOSS) * LOST_HOLD - ENDURANCE * StrictMath.log1p(rows.rows());
  }

  private static double miss(double share) {
    return MISS * StrictMath.log(Math.max(1, Math.min(1, share) / (NEAR_MISS * Trial.TOLERANCE)));
  }
}
