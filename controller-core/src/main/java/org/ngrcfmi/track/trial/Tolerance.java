package org.ngrcfmi.track.trial;

import java.util.OptionalDouble;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingProblem;

/**
 * Internal: the error that a tracked signal may have once its set point is met, in shares of its
 * range.
 *
 * @param peak in any sample
 * @param mean on average over a hold's last samples. It is less than the peak where that allows for
 *     noise or loads.
 * @param rms whether the root mean square of those samples counts instead, as under noise that
 *     nobody declared
 */
public record Tolerance(double peak, double mean, boolean rms) {
  /**
   * A sound loop passes on up to about its sensor's noise, which goes beyond this many deviations
   * once in two million samples.
   */
  private static final double DEVIATIONS = 5;

  /**
   * How closely a moving set point can be followed depends on its speed. Beyond this root mean
   * square, it is not followed at all.
   */
  private static final double FOLLOWING = 0.1;

  /** The stated one, or else 1% of the range or what the sensor's noise leaves possible. */
  public static Tolerance of(TrackingProblem problem, int signal) {
    Band range = problem.track().get(signal);
    OptionalDouble stated = problem.required(Requirement.Kind.TOLERANCE, range.name());
    if (stated.isPresent()) {
      return new Tolerance(
          stated.getAsDouble() / range.width(), stated.getAsDouble() / range.width(), false);
    }
    double noise =
        problem.sensors().get(problem.measured().indexOf(range.name())).noise() / range.width();
    return new Tolerance(
        Math.max(Trial.TOLERANCE, DEVIATIONS * noise), Math.max(Trial.TOLERANCE, noise), false);
  }

  /**
   * The same while loads move that leave an {@code error} possible. A stated tolerance does not
   * yield.
   */
  public static Tolerance underLoads(TrackingProblem problem, int signal, double error) {
    Tolerance own = of(problem, signal);
    return problem
            .required(Requirement.Kind.TOLERANCE, problem.track().get(signal).name())
            .isPresent()
        ? own
        : new Tolerance(own.peak + error, own.mean, false);
  }

  static Tolerance in(TrackingProblem problem, Trial trial, Trial.Hold hold, int signal) {
    if (hold.course() != null) {
      boolean stated =
          hold.course().ofDuty()
              && problem
                  .required(Requirement.Kind.TOLERANCE, problem.track().get(signal).name())
                  .isPresent();
      return stated ? of(problem, signal) : new Tolerance(FOLLOWING, FOLLOWING, true);
    }
    if (trial.stress().noise() > 0 || hold.upset() == Upset.NOISE_AND_DELAY) {
      double most = Math.max(Trial.TOLERANCE, of(problem, signal).peak);
      return new Tolerance(most, most, true);
    }
    return hold.ramp() == null
        ? of(problem, signal)
        : underLoads(problem, signal, hold.ramp().errors().get(signal));
  }
}
