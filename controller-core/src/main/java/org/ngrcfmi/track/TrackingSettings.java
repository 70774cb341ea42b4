package org.ngrcfmi.track;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Trial;

/**
 * What the user has decided about a set-point controller and its trials. Start from {@link
 * #DEFAULT} and change what differs.
 *
 * @param tuning the settings that are not to be searched
 * @param parameters what trials may change
 * @param screened whether those are only candidates, to be ranked and sized by their effect
 * @param startRanges initial states that each trial draws anew
 * @param hold seconds that trials hold each set point; null means until it is met
 */
@SuppressWarnings("deprecation")
public record TrackingSettings(
    Stepping stepping,
    Tuning tuning,
    List<Parameter> parameters,
    boolean screened,
    List<Band> startRanges,
    List<Trial.Master> masters,
    @Nullable Double hold,
    int seed) {

  public static final TrackingSettings DEFAULT =
      new TrackingSettings(
          new Stepping(null, 0, null),
          Tuning.USUAL,
          List.of(),
          false,
          List.of(),
          List.of(Trial.Master.JACOBI, Trial.Master.GAUSS_SEIDEL),
          null,
          1);

  /**
   * How the plant is stepped. Whatever is null is chosen.
   *
   * @param grid what a chosen step must be a multiple of, or 0
   */
  public record Stepping(@Nullable Double step, double grid, @Nullable Integer subSteps) {}

  public TrackingSettings withStep(double seconds) {
    var other = new Stepping(seconds, stepping.grid(), stepping.subSteps());
    return new TrackingSettings(
        other, tuning, parameters, screened, startRanges, masters, hold, seed);
  }

  public TrackingSettings withTuning(Tuning other) {
    return new TrackingSettings(
        stepping, other, parameters, screened, startRanges, masters, hold, seed);
  }

  /** Trials change just these, each to its ends. */
  public TrackingSettings withParameters(List<Parameter> others) {
    return new TrackingSettings(stepping, tuning, others, false, startRanges, masters, hold, seed);
  }

  /** Internal: draws trials of a plant under these settings. */
  public Campaign campaign(
      TrackingProblem problem, Plant.Conditions conditions, List<Parameter> varied) {
    return new Campaign(problem, conditions, varied, startRanges, masters, hold, seed);
  }
}
