package org.ngrcfmi.track.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Fitted;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.internal.SuccessiveHalving.Candidate;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/**
 * Chooses the twin by closed-loop trials, and learns it again from the runs of the best controller.
 */
@SuppressWarnings("deprecation")
public final class ClosedLoopLearning {
  /** This bounds the work. Learning usually stops paying after two or three rounds. */
  private static final int MAX_ROUNDS = 6;

  /** With bands alone, a law has found no further flaw in its twin after about this many runs. */
  private static final int PROBES = 5;

  /**
   * Samples in a hold of a learning run: long enough to arrive, and short enough to keep moving.
   */
  private static final int LEARNING_HOLD = 60;

  private final Testbed testbed;
  private final Campaign campaign;
  private final TwinMaker twins;
  private final Tuner tuner;
  private final Consumer<String> stages;

  public ClosedLoopLearning(
      Testbed testbed, Campaign campaign, TwinMaker twins, Tuner tuner, Consumer<String> stages) {
    this.testbed = testbed;
    this.campaign = campaign;
    this.twins = twins;
    this.tuner = tuner;
    this.stages = stages;
  }

  /** Learns a twin and tunes its controller. {@code earlier} designs compete with the new ones. */
  public Tuner.Tuned learn(List<TrackingDesign> earlier) {
    stages.accept("Learning the twin");
    List<Candidate> first = new ArrayList<>();
    earlier.forEach(design -> first.addAll(tuner.candidates(design, List.of(design.tuning()))));
    first.addAll(candidates(twins.survey(), tuner.starts()));
    if (first.isEmpty()) {
      throw new GoalNotMetException(
          "the plant stays near the set points too briefly to learn from");
    }
    Candidate best = tuner.search(relearn(tuner.halving.winner(first), true));
    return screened(
        campaign.problem().bandsAlone() || testbed.isSpent() ? best : truer(relearn(best, false)));
  }

  /** Tunes a design, and learns again only if it then loses trials. */
  public Tuner.Tuned tune(TrackingDesign design) {
    return screened(tuner.searchFrom(design));
  }

  private Tuner.Tuned screened(Candidate best) {
    return tuner.screened(best, candidate -> relearn(candidate, false));
  }

  /**
   * A crude twin can win a few trials by luck. So the twin that predicts the closed-loop runs best
   * is tuned as well, and is taken unless it controls clearly worse.
   */
  private Candidate truer(Candidate best) {
    ToDoubleFunction<Candidate> error = candidate -> twins.predictionError(candidate.design.twin());
    Candidate truest =
        candidates(twins.survey(), List.of(best.design.tuning())).stream()
            .min(Comparator.comparingDouble(error))
            .orElse(best);
    // An error well within the tolerance does no harm, however many times the least it is.
    if (error.applyAsDouble(best) <= 2 * error.applyAsDouble(truest) + Trial.TOLERANCE / 5) {
      return best;
    }
    Candidate rival = tuner.searchFrom(truest.design);
    return tuner.halving.cost(rival) <= (1 + 2 * Tuner.PROGRESS) * tuner.halving.cost(best)
        ? rival
        : best;
  }

  /**
   * A law of least cost seeks out any flaw of its twin that promises a saving, and so records just
   * the data that mend it. Each twin makes the run for the next, with the moves cheap. Only the
   * last ones compete, since a twin on the way may control worse than the one before it.
   */
  private Candidate probe(Candidate start, int runs) {
    TrackingDesign design = start.design;
    for (int run = 1; run <= runs && !testbed.isSpent(); run++) {
      stages.accept("Learning again in closed loop");
      Trial trial =
          campaign.dithered(Campaign.Purpose.LEARNING, twins.exploration().rounds(), LEARNING_HOLD);
      TrackingDesign free = tuner.candidates(design, tuner.starts()).get(0).design;
      twins.addRound(testbed.control(List.of(free), List.of(trial)));
      if (run < runs) {
        List<Fitted> fits = run == 1 ? twins.survey() : twins.refit(design.twin());
        design = fits.isEmpty() ? design : twins.design(fits.get(0).twin());
      }
    }
    List<Candidate> field = new ArrayList<>(List.of(start));
    field.addAll(candidates(twins.survey(), tuner.starts()));
    return tuner.halving.winner(field);
  }

  /** Learns from runs of the best controller so far, until that stops paying. */
  private Candidate relearn(Candidate start, boolean anyStructure) {
    if (campaign.problem().bandsAlone()) {
      return probe(start, anyStructure ? PROBES : 1);
    }
    Candidate best = start;
    int idle = anyStructure ? 0 : 1;
    for (int round = 0; round < MAX_ROUNDS && idle < 2 && !testbed.isSpent(); round++) {
      stages.accept("Learning again in closed loop");
      int first = 2 * twins.exploration().rounds();
      List<Trial> runs =
          IntStream.range(first, first + 2)
              .mapToObj(n -> campaign.dithered(Campaign.Purpose.LEARNING, n, LEARNING_HOLD))
              .toList();
      twins.addRound(testbed.control(List.of(best.design), runs));
      List<Candidate> field = new ArrayList<>(List.of(best));
      List<Fitted> fits =
          anyStructure && round < 2 ? twins.survey() : twins.refit(best.design.twin());
      field.addAll(candidates(fits, List.of(best.design.tuning())));
      double before = tuner.halving.cost(best);
      best = tuner.halving.winner(field);
      idle = tuner.halving.cost(best) < (1 - Tuner.PROGRESS) * before ? 1 : idle + 1;
    }
    return best;
  }

  private List<Candidate> candidates(List<Fitted> fits, List<Tuning> tunings) {
    return fits.stream()
        .distinct()
        .sorted(Comparator.comparingDouble(Fitted::error))
        .toList()
        .parallelStream()
        .flatMap(fit -> tuner.candidates(twins.design(fit.twin()), tunings).stream())
        .toList();
  }
}
