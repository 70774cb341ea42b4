package org.ngrcfmi.track;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.internal.BandTiming;
import org.ngrcfmi.track.internal.ClosedLoopLearning;
import org.ngrcfmi.track.internal.Explorer;
import org.ngrcfmi.track.internal.Opposition;
import org.ngrcfmi.track.internal.ParameterScreening;
import org.ngrcfmi.track.internal.StepProbe;
import org.ngrcfmi.track.internal.Tuner;
import org.ngrcfmi.track.internal.TwinMaker;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Exploration;
import org.ngrcfmi.track.trial.LoadProbe;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/** Explores a plant, learns its twin, and tunes a set-point controller on it. */
@SuppressWarnings("deprecation")
public final class TrackingDesigner {
  /** An unstable plant may grow by this factor in a sample: about a doubling in three. */
  private static final double MAX_DIVERGENCE = 1.28;

  /**
   * A linear fit overstates a divergence that is over within a sample, so the step shrinks by at
   * most this factor.
   */
  private static final double MAX_SHORTENING = 4;

  /**
   * Rounding to 1, 2 or 5 may lengthen a step by about this factor, so it is shortened by that
   * first.
   */
  private static final double ROUNDING = 1.4;

  /**
   * One lost trial in a screening may be chance, since its trials are harder than the verdict's.
   */
  static final int TOLERATED_LOSSES = 1;

  /** If no controller holds the plant at the first step, these multiples of it are tried. */
  private static final List<Double> OTHER_STEPS = List.of(0.4, 2.5);

  /**
   * A design, with what led to it.
   *
   * @param campaign draws the trials for the verdict, which design has not seen
   * @param samples how many the twin could learn from
   * @param rounds how often it was learned again in closed loop
   * @param exploration internal: the data, or null if design recorded none
   */
  public record Result(
      TrackingDesign design,
      Campaign campaign,
      int samples,
      int rounds,
      @Nullable Exploration exploration) {
    public Result(TrackingDesign design, Campaign campaign, int samples, int rounds) {
      this(design, campaign, samples, rounds, null);
    }
  }

  record Attempt(Result result, int lost, double fragility) {
    boolean beats(Attempt other) {
      return Math.max(lost, other.lost) <= TOLERATED_LOSSES
          ? fragility < other.fragility
          : lost < other.lost;
    }
  }

  private final Testbed testbed;
  private final TrackingSettings settings;
  private final Consumer<String> stages;
  final Explorer explorer;
  private final double grid;
  private double delay;

  TrackingDesigner(Testbed testbed, TrackingSettings settings, Consumer<String> stages) {
    this.testbed = testbed;
    this.settings = settings;
    this.stages = stages;
    grid = settings.stepping().grid();
    double anyStep = requireNonNullElse(settings.stepping().step(), grid > 0 ? grid : 1e-6);
    explorer = new Explorer(testbed, anyStep, settings.seed());
  }

  /**
   * Gives the best design that it finds, which may still fail its trials.
   *
   * @param stages hears the name of each stage as it begins
   * @throws GoalNotMetException if the plant gives nothing to learn from
   */
  public static Result design(Testbed testbed, TrackingSettings settings, Consumer<String> stages) {
    return new TrackingDesigner(testbed, settings, stages).fromScratch().result();
  }

  Attempt fromScratch() {
    stages.accept("Finding the plant's time scale");
    Double given = settings.stepping().step();
    StepProbe.Finding finding =
        new StepProbe(testbed, explorer.start(), grid).find(requireNonNullElse(given, 0.0));
    delay = finding.delay();
    if (testbed.problem().bandsAlone()) {
      Plant.Conditions conditions =
          conditions(
              given != null ? given : BandTiming.step(testbed.problem(), finding.step(), grid));
      Opposition.require(testbed, settings.campaign(testbed.problem(), conditions, List.of()));
      return attempt(conditions, parameters(conditions));
    }
    Plant.Conditions natural = conditions(finding.step());
    List<Parameter> parameters = parameters(natural);
    if (given != null) {
      return attempt(conditions(given), parameters);
    }
    double step = finding.step();
    double growth = StrictMath.log(explore(natural).divergence()) / StrictMath.log(MAX_DIVERGENCE);
    step =
        growth > 1
            ? StepProbe.rounded(step / Math.min(growth, MAX_SHORTENING) / ROUNDING, grid)
            : step;
    Attempt best = attempt(conditions(step), parameters);
    for (double factor : OTHER_STEPS) {
      double other = StepProbe.rounded(factor * step, grid);
      // A shorter step is also a shorter delay, which leaves more margin.
      if ((best.lost() > TOLERATED_LOSSES || (factor < 1 && best.fragility() > 0))
          && other != step
          && !testbed.isSpent()) {
        stages.accept("Trying again at a step of " + Numbers.plain(other) + " s");
        best = better(best, other, parameters);
      }
    }
    return best;
  }

  /** What trials change. */
  List<Parameter> parameters(Plant.Conditions conditions) {
    if (!settings.screened() || settings.parameters().isEmpty()) {
      return settings.parameters();
    }
    stages.accept("Finding which of " + settings.parameters().size() + " parameters matter");
    return new ParameterScreening(testbed, conditions, explorer.start())
        .choose(settings.parameters());
  }

  private Attempt better(Attempt best, double step, List<Parameter> parameters) {
    try {
      Attempt other = attempt(conditions(step), parameters);
      // One that the budget cut short may not have been screened.
      return !testbed.isSpent() && other.beats(best) ? other : best;
    } catch (GoalNotMetException nothingToLearnFrom) {
      return best;
    }
  }

  private Plant.Conditions conditions(double step) {
    Integer given = settings.stepping().subSteps();
    return new Plant.Conditions(step, given != null ? given : explorer.subSteps(step), Map.of());
  }

  private TwinMaker explore(Plant.Conditions conditions) {
    List<Run> runs = explorer.explore(conditions, Explorer.ROWS, 0);
    return new TwinMaker(
        testbed.problem(),
        Exploration.of(testbed.problem(), conditions.step(), runs, delay, explorer.start()));
  }

  private Attempt attempt(Plant.Conditions conditions, List<Parameter> parameters) {
    stages.accept("Exploring at a step of " + Numbers.plain(conditions.step()) + " s");
    return tuned(
        settings
            .campaign(testbed.problem(), conditions, parameters)
            .inService(LoadProbe.pace(testbed, conditions, delay / conditions.step())),
        explore(conditions),
        learning -> learning.learn(List.of()));
  }

  /** The design that {@code stage} comes to, with the data as they then are. */
  Attempt tuned(
      Campaign campaign, TwinMaker twins, Function<ClosedLoopLearning, Tuner.Tuned> stage) {
    var tuner = new Tuner(testbed, campaign, settings.tuning(), stages);
    Tuner.Tuned tuned =
        stage.apply(new ClosedLoopLearning(testbed, campaign, twins, tuner, stages));
    Exploration data = twins.exploration();
    return new Attempt(
        new Result(
            tuned.design(),
            campaign.inService(
                twins.withSlowest(campaign.pace().withMotionOf(tuned.design().twin()))),
            data.samples(),
            data.rounds(),
            data),
        tuned.lost(),
        tuned.fragility());
  }
}
