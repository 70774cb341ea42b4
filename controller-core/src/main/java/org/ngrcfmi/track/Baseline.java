package org.ngrcfmi.track;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Pid;
import org.ngrcfmi.track.trial.Trial;

/**
 * The controller beside a PID that was tuned for the same goal, in the same trials, up to their
 * upsets.
 *
 * @param verdict which of them does better, in a sentence or two
 * @param trials how many of the verdict's trials both went through
 * @param edge with bands alone, where the loop gets its set point
 * @param maxSensitivity the Ms that the PID was held to
 */
@SuppressWarnings("deprecation")
public record Baseline(
    String verdict,
    int trials,
    double maxSensitivity,
    List<Pid.Loop> loops,
    Pid.@Nullable Edge edge,
    Figures controller,
    Figures pid) {
  /**
   * Internal: tunes a PID and compares the two. There is none if the twin can rest at no set point,
   * or if one loop cannot keep the bands.
   *
   * @param sensitivity the controller's own Ms. Where that is above the limit, the PID may have as
   *     much.
   */
  public static Optional<Baseline> of(
      TrackingDesign design,
      Verdict verdict,
      @Nullable Double sensitivity,
      BiFunction<Pid, List<Trial>, List<Episode>> plant) {
    return Comparison.of(design, verdict, sensitivity, plant);
  }

  /**
   * How one of the two did. Means are over the trials in which neither lost the plant, or if there
   * is none over all.
   *
   * @param error the mean absolute error, as a share of the tracked ranges
   * @param travel each actuator's mean motion, in its unit per second
   * @param sensitivity Ms, if it could be measured
   * @param cost the mean of all that is minimised, times its price. Like the next three, it is null
   *     where it does not apply.
   * @param excess the mean distance beyond a band on the course, as a share of its width
   * @param timeBeyond the share of that time for which it is over 1%
   * @param switches changes of level per hour
   * @param lost trials in which the plant failed
   * @param outOfBounds trials that passed a bound in {@code keep}
   * @param unmet trials that did not meet a stated overshoot, settling time or travel
   * @param missed set points that were not met in the time that the controller had taken
   */
  public record Figures(
      double error,
      Map<String, Double> travel,
      @Nullable Double sensitivity,
      @Nullable Double cost,
      @Nullable Double excess,
      @Nullable Double timeBeyond,
      @Nullable Double switches,
      int lost,
      int outOfBounds,
      int unmet,
      int missed) {}
}
