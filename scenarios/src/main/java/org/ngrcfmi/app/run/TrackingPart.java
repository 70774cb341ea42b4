package org.ngrcfmi.app.run;

import static java.util.Objects.requireNonNullElse;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.transition.trial.Share;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.track.Attainment;
import org.ngrcfmi.track.trial.LoopMargins;
import org.ngrcfmi.track.trial.Pace;
import org.ngrcfmi.twin.response.StepResponse;

/**
 * What {@code summary.json} says of a set-point controller and its trials.
 *
 * @param passedShare with its 95% interval
 * @param advice what failed, and what would help
 * @param keep the soft bounds, each with the worst excess of any trial
 * @param disturbances the inputs that are measured but not commanded
 * @param loads the inputs that vary unmeasured
 * @param varied the parameters that trials changed
 * @param untried those that more trials would change
 * @param load the offset on each command, as a share of its range
 * @param example the trial whose rows are kept: the first that failed, or else the slowest
 * @param service null in a run of release 0.2.0, whose trials had no upsets. So are the
 *     requirements, the loads, the untried parameters, the faults and the pace.
 * @param faults samples of all trials in which the controller reported a fault with no cause
 * @param listed every trial; null in a run of release 0.2.0
 * @param sensitivity null if the loop was not measured
 */
public record TrackingPart(
    int trials,
    int passed,
    Share passedShare,
    List<String> advice,
    @Nullable List<Attainment> requirements,
    List<Tracked> track,
    List<Kept> keep,
    List<String> disturbances,
    @Nullable List<String> loads,
    List<Varied> varied,
    @Nullable List<Varied> untried,
    double load,
    int subSteps,
    Map<String, Double> settings,
    Learned twin,
    Example example,
    @Nullable InService service,
    @Nullable Integer faults,
    @Nullable Pace pace,
    @Nullable OperationPart operation,
    @Nullable List<TrialRow> listed,
    @Nullable Sensitivity sensitivity) {
  /** All parameters that were chosen for the trials. */
  public List<Varied> chosen() {
    return Stream.concat(varied.stream(), requireNonNullElse(untried, List.<Varied>of()).stream())
        .toList();
  }

  /** The controller's settings. */
  public Tuning tuning() {
    Map<Tuning.Setting, Double> values = new EnumMap<>(Tuning.Setting.class);
    for (Tuning.Setting setting : Tuning.Setting.values()) {
      values.put(setting, settings.getOrDefault(setting.label(), Tuning.USUAL.get(setting)));
    }
    return new Tuning(values);
  }

  /**
   * A tracked signal over all set points of all trials. A figure that none gave is null.
   *
   * @param overshoot as a share of the step
   * @param settlingTime seconds from a step until the error stays within the tolerance
   * @param finalError as a share of the range
   * @param jump how far the offsets and the disturbances of the third hold move it, as a share of
   *     the range
   * @param limit null unless the plant was shown not to reach some set points
   */
  public record Tracked(
      Summary.Quantity signal,
      double min,
      double max,
      int setPoints,
      int met,
      Outcomes.@Nullable Span overshoot,
      Outcomes.@Nullable Span settlingTime,
      Outcomes.@Nullable Span finalError,
      Outcomes.@Nullable Span jump,
      @Nullable PlantLimit limit) {}

  /**
   * The range that the plant could hold in every trial, and how many set points lay beyond its
   * reach.
   */
  public record PlantLimit(double min, double max, int setPoints) {}

  /**
   * {@code excess} is a share of the bound's {@code scale}. An end that it does not have is null.
   */
  public record Kept(
      String signal, @Nullable Double min, @Nullable Double max, double scale, double excess) {}

  /**
   * What the controller does on a real plant.
   *
   * @param sensorTimeout seconds without a sound reading, after which the commands go to their safe
   *     values
   * @param followed for each tracked signal, how far a set point is followed
   */
  public record InService(
      boolean appliedInputs,
      boolean findsFrozen,
      double sensorTimeout,
      List<Followed> followed,
      List<Upset> upsets) {}

  /**
   * The size of S at the set points where its peak is highest.
   *
   * @param level those set points, as a share of their ranges
   * @param frequencies in Hz
   */
  public record Sensitivity(
      LoopMargins margins, double level, List<Double> frequencies, List<Double> magnitudes) {}

  /** An end that is null has no limit. */
  public record Followed(String signal, @Nullable Double min, @Nullable Double max) {}

  /**
   * The trials that came to one kind of upset, and their worst figures as shares of the ranges.
   *
   * @param bump how far a tracked signal was moved; null where the set points moved too
   * @param moves the RMS move of a command in a sample, at the end
   */
  public record Upset(
      String kind, int trials, int stood, @Nullable Double bump, double finalError, double moves) {}

  /** {@code change} is the largest, as a share of the model's value. */
  public record Varied(String name, double change) {}

  /**
   * The twin.
   *
   * @param rounds how often it was learned again in closed loop
   * @param errors per signal, on a run that it has not seen, as a share of the signal's deviation
   * @param segment samples that it ran freely for that
   * @param recorded null unless it comes from recordings. The errors are then those along one of
   *     them.
   */
  public record Learned(
      List<String> signals,
      int taps,
      int inputTaps,
      int featureCount,
      int order,
      int samples,
      int rounds,
      List<Double> errors,
      int segment,
      @Nullable Recorded recorded) {}

  /**
   * How many other twins stood in for the plant, and what training said of the twin.
   *
   * @param responses null in a run of release 0.2.0
   */
  public record Recorded(
      int ensemble, List<String> reasons, @Nullable List<StepResponse> responses) {}

  /** A trial, with how its plant differs from the model, and its upset in words. */
  public record Example(
      int trial,
      String verdict,
      String order,
      List<String> changes,
      @Nullable String failure,
      @Nullable String upset) {}
}
