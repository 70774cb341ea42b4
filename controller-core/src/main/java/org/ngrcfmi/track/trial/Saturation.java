package org.ngrcfmi.track.trial;

import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;

/** Internal: an actuator, by its position, on its upper or its lower limit. */
public record Saturation(int actuator, boolean upper) {
  /**
   * Noise takes a command off its limit now and then, so it counts as on it within this share of
   * its range.
   */
  private static final double NEAR = 0.02;

  /** The limit that a command is on, or null. */
  public static @Nullable Saturation of(TrackingProblem problem, int actuator, double command) {
    Actuator limits = problem.actuators().get(actuator);
    double share = (command - limits.min()) / (limits.max() - limits.min());
    return share <= NEAR || share >= 1 - NEAR ? new Saturation(actuator, share > NEAR) : null;
  }

  /** The command that is a {@code share} of its range away from the limit. */
  public double command(TrackingProblem problem, double share) {
    return problem.inputs().get(actuator).at(upper ? 1 - share : share);
  }

  /** Such as "u at its max of 5". */
  public String describe(TrackingProblem problem) {
    Actuator limits = problem.actuators().get(actuator);
    return "%s at its %s of %s"
        .formatted(
            limits.name(),
            upper ? "max" : "min",
            Numbers.plain(upper ? limits.max() : limits.min()));
  }
}
