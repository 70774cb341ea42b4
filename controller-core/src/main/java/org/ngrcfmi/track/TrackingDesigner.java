package org.ngrcfmi.track;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.internal.Explorer;
import org.ngrcfmi.track.internal.Sensitivity;
import org.ngrcfmi.track.internal.StepProbe;
import org.ngrcfmi.track.internal.Tuner;
import org.ngrcfmi.track.internal.TwinMaker;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/** Explores a plant, learns its twin, and tunes a set-point controller on it. */
public final class TrackingDesigner {
  /** An unstable plant may grow by this factor in a sample: about a doubling in three. */
  private static final double MAX_DIVERGENCE = 1.28;

  /** If no controller holds the plant at the first step, these multiples of it are tried. */
  private static final List<Double> OTHER_STEPS = List.of(0.4, 2.5);

  /**
   * A design, with what led to it.
   *
   * @param campaign draws the trials for the verdict, which design has not seen
   * @param samples how many the twin could learn from
   * @param rounds how often it was learned again in closed loop
   */
  public record Result(TrackingDesign design, Campaign campaign, int samples, int rounds) {}

  private record Attempt(Result result, int lost) {}

  private final Testbed testbed;
  private final TrackingSettings settings;
  private final Consumer<String> stages;
  private final Explorer explorer;
  private final double grid;
  private double delay;

  private TrackingDesigner(Testbed testbed, TrackingSettings settings, Consumer<String> stages) {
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
    stages.accept("Finding the plant's time scale");
    return new TrackingDesigner(testbed, settings, stages).design();
  }

  private Result design() {
    StepProbe.Finding finding = new StepProbe(testbed, explorer.start(), grid).find();
    delay = finding.delay();
    Plant.Conditions natural = conditions(finding.step());
    List<Parameter> parameters =
        settings.screened()
            ? new Sensitivity(testbed, natural, explorer.start()).choose(settings.parameters())
            : settings.parameters();
    Double given = settings.stepping().step();
    if (given != null) {
      return attempt(conditions(given), parameters).result();
    }
    double step = finding.step();
    double growth = StrictMath.log(explore(natural).divergence()) / StrictMath.log(MAX_DIVERGENCE);
    step = growth > 1 ? StepProbe.rounded(step / Math.min(growth, 4) / 1.4, grid) : step;
    Attempt best = attempt(conditions(step), parameters);
    for (double factor : OTHER_STEPS) {
      double other = StepProbe.rounded(factor * step, grid);
      if (best.lost() > 1 && other != step) {
        stages.accept("Trying again at a step of " + Numbers.plain(other) + " s");
        best = better(best, other, parameters);
      }
    }
    return best.result();
  }

  private Attempt better(Attempt best, double step, List<Parameter> parameters) {
    try {
      Attempt other = attempt(conditions(step), parameters);
      return other.lost() < best.lost() ? other : best;
    } catch (GoalNotMetException nothingToLearnFrom) {
      return best;
    }
  }

  private Plant.Conditions conditions(double step) {
    Integer given = settings.stepping().subSteps();
    return new Plant.Conditions(step, given != null ? given : explorer.subSteps(step), Map.of());
  }

  private TwinMaker explore(Plant.Conditions conditions) {
    return new TwinMaker(
        testbed.problem(),
        conditions.step(),
        delay,
        explorer.start(),
        explorer.explore(conditions));
  }

  private Attempt attempt(Plant.Conditions conditions, List<Parameter> parameters) {
    stages.accept("Exploring at a step of " + Numbers.plain(conditions.step()) + " s");
    TwinMaker twins = explore(conditions);
    var campaign =
        new Campaign(
            testbed.problem(),
            conditions,
            parameters,
            settings.startRanges(),
            settings.masters(),
            settings.hold(),
            settings.seed());
    Tuner.Tuned tuned = new Tuner(testbed, campaign, twins, settings.tuning(), stages).tune();
    return new Attempt(
        new Result(tuned.design(), campaign, twins.samples(), tuned.rounds()), tuned.lost());
  }
}
