package org.ngrcfmi.track.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.track.internal.SuccessiveHalving.Candidate;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.LoopTest;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/** Searches for the settings under which a twin's controller does best in a campaign's trials. */
@SuppressWarnings("deprecation")
public final class Tuner {
  /** A round or a pass must take this share off the cost to be followed by another. */
  static final double PROGRESS = 0.03;

  /** A second start, for plants on which the usual settings are lost at once. */
  static final Tuning CAUTIOUS =
      new Tuning(
          Map.of(
              Setting.MOVE_WEIGHT,
              1.0,
              Setting.DAMPING,
              4.0,
              Setting.STATE_DAMPING,
              4.0,
              Setting.RESERVE,
              0.125,
              Setting.REACH,
              0.3));

  /** The settings that act with bands alone. */
  private static final List<Setting> OF_BANDS =
      List.of(
          Setting.MOVE_WEIGHT, Setting.BACK_OFF, Setting.DISTURBANCE_DRIFT, Setting.PROCESS_NOISE);

  /**
   * Their trials have long horizons, so design takes only this many, and twice as many in a
   * screening.
   */
  private static final int BAND_TRIALS = 6;

  /** The process noises from which a search may start again. */
  private static final List<Double> RECOVERING = List.of(0.3, 1.0);

  /** Two trials of each of the four kinds that {@link Campaign#design} draws. */
  private static final int TRIALS = 8;

  /** With four more for each parameter, a screening is about as large as a verdict. */
  private static final int SCREENING_TRIALS = 36;

  /**
   * These three bound the work: searches after a screening, passes in each, and random jumps in
   * one.
   */
  private static final int ATTEMPTS = 3;

  private static final int PASSES = 4;
  private static final int SCATTERED = 16;

  /**
   * The most samples in a hold: about thirty rise times, so a loop that needs more has lost anyway.
   */
  private static final int HOLD = 250;

  /**
   * A design, and how many trials its last screening lost for another reason than the actuators'
   * limits.
   *
   * @param fragility 0 if the plant showed it as robust as it must be, and more the less it is
   */
  public record Tuned(TrackingDesign design, int lost, double fragility) {}

  final SuccessiveHalving halving;
  private final Testbed testbed;
  private final Campaign campaign;
  private final Tuning fixed;
  private final boolean bands;
  private final Robustness robustness;
  private final Consumer<String> stages;
  private int scatterings;
  private double fragility;

  /** {@code fixed} holds the settings that the user chose. */
  public Tuner(Testbed testbed, Campaign campaign, Tuning fixed, Consumer<String> stages) {
    this.testbed = testbed;
    this.campaign = campaign;
    bands = campaign.problem().bandsAlone();
    this.fixed =
        bands
            ? Tuning.USUAL
                .with(
                    Setting.HORIZON,
                    BandTiming.horizon(campaign.problem(), campaign.conditions().step()))
                .with(fixed)
            : fixed;
    this.stages = stages;
    robustness = new Robustness(campaign);
    halving = new SuccessiveHalving(testbed, robustness);
    IntStream.range(0, bands ? BAND_TRIALS : TRIALS)
        .forEach(number -> halving.add(campaign.design(number, HOLD)));
  }

  /** Tunes a design and leaves its twin as it is. */
  public Tuned tune(TrackingDesign design) {
    return screened(searchFrom(design), candidate -> candidate);
  }

  /** Searches from the best of a design's own settings and the two usual starts. */
  Candidate searchFrom(TrackingDesign design) {
    return search(
        halving.winner(
            candidates(
                design, Stream.concat(Stream.of(design.tuning()), starts().stream()).toList())));
  }

  /**
   * Where a search starts. With bands alone, the first moves freely, which pays if its twin is good
   * enough. A staged actuator needs room for its ripple.
   */
  List<Tuning> starts() {
    boolean staged = !campaign.problem().operation().levels().isEmpty();
    Tuning free =
        new Tuning(
            Map.of(
                Setting.MOVE_WEIGHT, 0.2,
                Setting.DISTURBANCE_DRIFT, 0.003,
                Setting.BACK_OFF, staged ? 0.08 : 0));
    return bands
        ? List.of(free, free.with(Setting.MOVE_WEIGHT, 1.25))
        : List.of(Tuning.USUAL, CAUTIOUS);
  }

  /** A design under each of some settings, except for those that are fixed. */
  List<Candidate> candidates(TrackingDesign design, List<Tuning> tunings) {
    return tunings.stream().map(tuning -> tuning.with(fixed)).distinct().toList().parallelStream()
        .map(tuning -> robust(design.with(tuning), null))
        .toList();
  }

  /**
   * The candidate nearest to a design that is as robust as it must be, if any setting but the
   * {@code kept} one can make it so.
   */
  private Candidate robust(TrackingDesign design, @Nullable Setting kept) {
    return new Candidate(
        robustness.project(
            design, open(design).stream().filter(setting -> setting != kept).toList()));
  }

  /**
   * Measures a design's margins on the plant, and tunes it further while they fall short of the
   * twin's.
   */
  private Candidate confirmed(Candidate start) {
    Candidate best = start;
    double least = Double.POSITIVE_INFINITY;
    Candidate next = start;
    for (int attempt = 0; attempt <= ATTEMPTS && least > 0 && !testbed.isSpent(); attempt++) {
      TrackingDesign design = next.design;
      LoopTest.Finding measured =
          LoopTest.measure(campaign, trials -> testbed.control(List.of(design), trials))
              .orElse(null);

      if (measured == null || robustness.violation(measured.margins()) >= least) {
        break;
      }
      best = next;
      least = robustness.violation(measured.margins());
      fragility = least;
      robustness.correct(design, measured);
      next =
          least > 0 && attempt < ATTEMPTS
              ? search(halving.winner(List.of(best, robust(design, null))))
              : best;
    }
    return best;
  }

  /** Screens a design, and searches again with the trials that it loses, after {@code improve}. */
  Tuned screened(Candidate start, UnaryOperator<Candidate> improve) {
    Candidate best = confirmed(start);
    List<Trial> lost = testbed.isSpent() ? List.of() : screen(best, 0);
    for (int attempt = 1;
        attempt <= (bands ? 1 : ATTEMPTS)
            && !lost.isEmpty()
            && lost.size() <= screenings() * 3 / 4
            && !testbed.isSpent();
        attempt++) {
      lost.stream().limit(3).map(Tuner::shortened).forEach(halving::add);
      Candidate before = best;
      best = confirmed(search(scatter(improve.apply(halving.winner(List.of(best))))));
      if (best.equals(before) || testbed.isSpent()) {
        break;
      }
      lost = screen(best, attempt);
    }
    return new Tuned(
        new EnvelopeSearch(testbed, campaign, robustness).widened(best.design),
        lost.size(),
        fragility);
  }

  /** Moves all settings at once and at random, which finds what no single move does. */
  private Candidate scatter(Candidate best) {
    if (bands) {
      return best;
    }
    Random random = Campaign.Purpose.TUNING.random(campaign.seed(), ++scatterings);
    List<Tuning> tunings = new ArrayList<>();
    for (int i = 0; i < SCATTERED; i++) {
      Tuning tuning = i % 2 == 0 ? best.design.tuning() : CAUTIOUS.with(fixed);
      for (Setting setting : open(best.design)) {
        int moves = setting == Setting.HORIZON ? 0 : random.nextInt(5) - 2;
        for (int move = 0; move < Math.abs(moves); move++) {
          tuning = tuning.with(setting, setting.neighbour(tuning.get(setting), moves > 0));
        }
      }
      tunings.add(tuning);
    }
    return halving.winner(
        Stream.concat(Stream.of(best), candidates(best.design, tunings).stream()).toList());
  }

  /**
   * A pattern search: each setting in turn goes up or down by its factor while that pays. Where
   * that stalls, a scatter may lead on.
   */
  Candidate search(Candidate start) {
    if (testbed.isSpent()) {
      return start;
    }
    stages.accept("Tuning on changed plants; the best so far " + halving.describe(start));
    Candidate best = bands ? withStorageValue(start) : recovered(start);
    for (int pass = 0; pass < PASSES && !testbed.isSpent(); pass++) {
      double goal = (1 - 2 * PROGRESS) * halving.cost(best);
      for (Setting setting : open(best.design)) {
        best = along(best, setting);
      }
      if (halving.cost(best) > goal) {
        best = scatter(best);
      }
      if (halving.cost(best) > goal) {
        break;
      }
    }
    return best;
  }

  /**
   * A filter that trusts its sensors far more than its twin recovers the margins of state feedback.
   * Margins get worse on the way there, so no short step finds it.
   */
  private Candidate recovered(Candidate start) {
    TrackingDesign design = start.design;
    if (fixed.values().containsKey(Setting.PROCESS_NOISE)
        || design.tuning().get(Setting.PROCESS_NOISE) >= RECOVERING.get(0)) {
      return start;
    }
    return bestWith(start, Setting.PROCESS_NOISE, RECOVERING);
  }

  /** A twin may be wrong about its slowest storage, so the law is also tried without its value. */
  private Candidate withStorageValue(Candidate start) {
    return fixed.values().containsKey(Setting.STORAGE_VALUE)
        ? start
        : bestWith(start, Setting.STORAGE_VALUE, List.of(0.0));
  }

  private Candidate along(Candidate start, Setting setting) {
    Candidate best = start;
    List<Boolean> directions = List.of(false, true);
    for (int move = 0; move < 3; move++) {
      double now = best.design.tuning().get(setting);
      Candidate winner =
          bestWith(
              best,
              setting,
              directions.stream()
                  .map(up -> setting.neighbour(now, up))
                  .filter(value -> value != now)
                  .toList());
      if (winner.equals(best)) {
        break;
      }
      directions = List.of(winner.design.tuning().get(setting) > now);
      best = winner;
    }
    return best;
  }

  /** The best of a candidate and its robust rivals with other values of one setting. */
  private Candidate bestWith(Candidate start, Setting setting, List<Double> values) {
    TrackingDesign design = start.design;
    List<Candidate> field = new ArrayList<>(List.of(start));
    field.addAll(
        values.parallelStream()
            .map(value -> robust(design.with(design.tuning().with(setting, value)), setting))
            .toList());
    return halving.winner(field);
  }

  private List<Setting> open(TrackingDesign design) {
    TrackingProblem problem = design.problem();
    boolean untracked = design.twin().signals().size() > problem.track().size();

    return (bands ? OF_BANDS.stream() : Arrays.stream(Setting.values()))
        .filter(setting -> !fixed.values().containsKey(setting))
        .filter(setting -> setting != Setting.STORAGE_VALUE)
        .filter(setting -> setting != Setting.STATE_DAMPING || untracked)
        .filter(setting -> setting != Setting.BACK_OFF || !problem.keep().isEmpty())
        .toList();
  }

  private int screenings() {
    return bands ? 2 * BAND_TRIALS : SCREENING_TRIALS + 4 * campaign.parameters().size();
  }

  /** The trials of a screening that are lost for another reason than the actuators' limits. */
  private List<Trial> screen(Candidate candidate, int attempt) {
    stages.accept("Screening the design, which " + halving.describe(candidate));

    List<Trial> trials =
        IntStream.range(0, screenings())
            .mapToObj(number -> campaign.screening(attempt, number))
            .toList();
    List<Episode> episodes = testbed.control(List.of(candidate.design), trials);
    return IntStream.range(0, trials.size())
        .mapToObj(i -> Grade.of(candidate.design, trials.get(i), episodes.get(i)))
        .filter(grade -> !grade.passed() && !grade.outOfReach())
        .map(Grade::trial)
        .toList();
  }

  /** A trial that does not settle would otherwise take most of the comparison's time. */
  private static Trial shortened(Trial trial) {
    List<Trial.Hold> holds =
        trial.holds().stream()
            .map(
                h ->
                    h.lasting(
                        h.shortest(),
                        Math.min(
                            h.longest(),
                            Math.max(h.shortest() + (h.ramp() == null ? 0 : HOLD), 2 * HOLD))))
            .toList();
    return trial.through(holds);
  }
}
