package org.ngrcfmi.track.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Fitted;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/**
 * Chooses the twin and the settings by closed-loop trials, and learns again from closed-loop runs.
 */
public final class Tuner {
  private static final int TRIALS = 8;
  private static final int SCREENING_TRIALS = 36;
  private static final int MAX_ROUNDS = 6;
  private static final int ATTEMPTS = 3;
  private static final int SCATTERED = 16;
  private static final int HOLD = 250;
  private static final int LEARNING_HOLD = 60;

  /** A round or a pass must take this share off the cost to be followed by another. */
  private static final double PROGRESS = 0.03;

  private static final Tuning CAUTIOUS =
      new Tuning(
          Map.of(
              Setting.MOVE_WEIGHT,
              1.0,
              Setting.DAMPING,
              4.0,
              Setting.STATE_DAMPING,
              4.0,
              Setting.REACH,
              0.3));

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
    race = new Race(testbed);
    IntStream.range(0, TRIALS).forEach(number -> race.add(campaign.design(number, HOLD)));
  }

  public Tuned tune() {
    stages.accept("Learning the twin");
    List<Race.Entry> first = entries(twins.survey(), List.of(Tuning.USUAL, CAUTIOUS));
    if (first.isEmpty()) {
      throw new GoalNotMetException(
          "the plant stays near the set points too briefly to learn from");
    }
    Race.Entry best = race.winner(first);
    best = search(relearn(best, true));
    best = truer(relearn(best, false));
    List<Trial> lost = screen(best, 0);
    for (int attempt = 1;
        attempt <= ATTEMPTS && !lost.isEmpty() && lost.size() <= screenings() * 3 / 4;
        attempt++) {
      lost.stream().limit(3).map(Tuner::shortened).forEach(race::add);
      Race.Entry before = best;
      best = search(scatter(relearn(race.winner(List.of(best)), false), attempt));
      if (best.equals(before)) {
        break;
      }
      lost = screen(best, attempt);
    }
    return new Tuned(best.design, rounds, lost.size());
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
    Race.Entry usual = new Race.Entry(truest.taps, truest.design.with(Tuning.USUAL.with(fixed)));
    Race.Entry rival = search(race.winner(List.of(truest, usual)));
    return race.cost(rival) <= (1 + 2 * PROGRESS) * race.cost(best) ? rival : best;
  }

  /** Moves all settings at once and at random, which finds what no single move does. */
  private Race.Entry scatter(Race.Entry best, int attempt) {
    Random random = Campaign.Purpose.TUNING.random(campaign.seed(), attempt);
    List<Race.Entry> field = new ArrayList<>(List.of(best));
    for (int i = 0; i < SCATTERED; i++) {
      Tuning tuning = i % 2 == 0 ? best.design.tuning() : CAUTIOUS.with(fixed);
      for (Setting setting : open(best.design)) {
        int moves = setting == Setting.HORIZON ? 0 : random.nextInt(5) - 2;
        for (int move = 0; move < Math.abs(moves); move++) {
          tuning = tuning.with(setting, setting.neighbour(tuning.get(setting), moves > 0));
        }
      }
      field.add(new Race.Entry(best.taps, best.design.with(tuning)));
    }
    return race.winner(field);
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
      idle = race.cost(best) < (1 - PROGRESS) * before ? 1 : idle + 1;
    }
    return best;
  }

  /** A pattern search: each setting in turn goes up or down by its factor while that pays. */
  private Race.Entry search(Race.Entry start) {
    stages.accept("Tuning on changed plants");
    Race.Entry best = start;
    for (int pass = 0; pass < 3; pass++) {
      double before = race.cost(best);
      for (Setting setting : open(best.design)) {
        best = along(best, setting);
      }
      if (race.cost(best) > (1 - 2 * PROGRESS) * before) {
        break;
      }
    }
    return best;
  }

  private Race.Entry along(Race.Entry start, Setting setting) {
    Race.Entry best = start;
    List<Boolean> directions = List.of(false, true);
    for (int move = 0; move < 3; move++) {
      List<Race.Entry> field = new ArrayList<>(List.of(best));
      Tuning tuning = best.design.tuning();
      for (boolean up : directions) {
        double value = setting.neighbour(tuning.get(setting), up);
        if (value != tuning.get(setting)) {
          field.add(new Race.Entry(best.taps, best.design.with(tuning.with(setting, value))));
        }
      }
      Race.Entry winner = race.winner(field);
      if (winner.equals(best)) {
        break;
      }
      directions = List.of(winner.design.tuning().get(setting) > tuning.get(setting));
      best = winner;
    }
    return best;
  }

  private List<Setting> open(TrackingDesign design) {
    TrackingProblem problem = design.problem();
    boolean untracked = design.twin().signals().size() > problem.track().size();
    boolean filtered = problem.noisy() || !problem.measured().containsAll(design.twin().signals());
    return Arrays.stream(Setting.values())
        .filter(setting -> !fixed.values().containsKey(setting))
        .filter(setting -> setting != Setting.STATE_DAMPING || untracked)
        .filter(setting -> setting != Setting.PROCESS_NOISE || filtered || design.twin().taps() > 1)
        .filter(setting -> setting != Setting.BACK_OFF || !problem.keep().isEmpty())
        .toList();
  }

  private int screenings() {
    return SCREENING_TRIALS + 4 * campaign.parameters().size();
  }

  /** The trials of a screening that are lost for another reason than the actuators' limits. */
  private List<Trial> screen(Race.Entry entry, int attempt) {
    stages.accept("Screening the design");

    List<Trial> trials =
        IntStream.range(0, screenings())
            .mapToObj(number -> campaign.screening(attempt, number))
            .toList();
    List<Episode> episodes = testbed.control(List.of(entry.design), trials);
    return IntStream.range(0, trials.size())
        .mapToObj(i -> Grade.of(entry.design, trials.get(i), episodes.get(i)))
        .filter(grade -> !grade.passed() && !grade.outOfReach())
        .map(Grade::trial)
        .toList();
  }

  /** A trial that does not settle would otherwise take most of a race's time. */
  private static Trial shortened(Trial trial) {
    List<Trial.Hold> holds =
        trial.holds().stream()
            .map(
                h ->
                    new Trial.Hold(
                        h.setPoints(),
                        h.loads(),
                        h.disturbances(),
                        h.shortest(),
                        Math.min(h.longest(), Math.max(h.shortest(), 2 * HOLD)),
                        h.window()))
            .toList();
    return new Trial(trial.conditions(), holds, trial.master(), trial.stress(), trial.seed());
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
