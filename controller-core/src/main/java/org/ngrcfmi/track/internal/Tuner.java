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
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/**
 * Chooses the twin and the settings by closed-loop trials, and learns again from closed-loop runs.
 */
public final class Tuner {
  private static final int MAX_ROUNDS = 6;
  private static final int LEARNING_HOLD = 60;
  private static final List<Tuning> STARTS = List.of(Tuning.USUAL, SettingSearch.CAUTIOUS);

  /**
   * A design and its trials of the verdict's kind, on seeds of their own.
   *
   * @param rounds how often the twin was learned again
   * @param lost how many of those trials failed for another reason than the actuators' limits
   */
  public record Tuned(TrackingDesign design, int rounds, int lost) {}

  private final Testbed testbed;
  private final Campaign campaign;
  private final TwinMaker twins;
  private final Tuning fixed;
  private final Consumer<String> stages;
  private final SettingSearch settings;
  private final Race race;
  private int rounds;

  /** {@code fixed} holds the settings that the user chose. */
  public Tuner(
      Testbed testbed, Campaign campaign, TwinMaker twins, Tuning fixed, Consumer<String> stages) {
    this.testbed = testbed;
    this.campaign = campaign;
    this.twins = twins;
    this.fixed = fixed;
    this.stages = stages;
    settings = new SettingSearch(testbed, campaign, fixed, stages);
    race = settings.race;
  }

  public Tuned tune() {
    stages.accept("Learning the twin");
    List<Race.Entry> first = entries(twins.survey(), STARTS);
    if (first.isEmpty()) {
      throw new GoalNotMetException(
          "the plant stays near the set points too briefly to learn from");
    }
    Race.Entry best = race.winner(first);
    best = settings.search(relearn(best, true));
    best = truer(relearn(best, false));
    SettingSearch.Screened screened = settings.screened(best, entry -> relearn(entry, false));
    return new Tuned(screened.entry().design, rounds, screened.lost());
  }

  /**
   * A crude twin can win a few trials by luck. So the twin that predicts the closed-loop runs best
   * is tuned as well, and is taken unless it controls clearly worse.
   */
  private Race.Entry truer(Race.Entry best) {
    ToDoubleFunction<Race.Entry> stray = entry -> twins.stray(entry.taps, entry.design.twin());
    Race.Entry truest =
        entries(twins.survey(), List.of(best.design.tuning())).stream()
            .min(Comparator.comparingDouble(stray))
            .orElse(best);
    if (stray.applyAsDouble(best) <= 2 * stray.applyAsDouble(truest) + Trial.TOLERANCE / 5) {
      return best;
    }
    List<Race.Entry> field = new ArrayList<>(List.of(truest));
    for (Tuning start : STARTS) {
      field.add(new Race.Entry(truest.taps, truest.design.with(start.with(fixed))));
    }
    Race.Entry rival = settings.search(race.winner(field));
    return race.cost(rival) <= (1 + 2 * SettingSearch.PROGRESS) * race.cost(best) ? rival : best;
  }

  /** Learns from runs of the best controller so far, until that stops paying. */
  private Race.Entry relearn(Race.Entry start, boolean anyStructure) {
    Race.Entry best = start;
    int idle = anyStructure ? 0 : 1;
    for (int round = 0; round < MAX_ROUNDS && idle < 2; round++) {
      stages.accept("Learning again in closed loop");
      int first = 2 * rounds++;
      List<Trial> runs =
          IntStream.range(first, first + 2)
              .mapToObj(n -> campaign.dithered(Campaign.Purpose.LEARNING, n, LEARNING_HOLD))
              .toList();
      testbed.control(List.of(best.design), runs).forEach(twins::add);
      List<Race.Entry> field = new ArrayList<>(List.of(best));
      List<Fitted> fits = anyStructure && round < 2 ? twins.survey() : twins.refit(best.taps);
      field.addAll(entries(fits, List.of(best.design.tuning())));
      double before = race.cost(best);
      best = race.winner(field);
      idle = race.cost(best) < (1 - SettingSearch.PROGRESS) * before ? 1 : idle + 1;
    }
    return best;
  }

  private List<Race.Entry> entries(List<Fitted> fits, List<Tuning> tunings) {
    return fits.stream()
        .distinct()
        .sorted(Comparator.comparingDouble(Fitted::error))
        .flatMap(
            fit ->
                tunings.stream()
                    .map(tuning -> tuning.with(fixed))
                    .distinct()
                    .map(tuning -> new Race.Entry(fit.taps(), twins.design(fit, tuning))))
        .toList();
  }
}
