package org.ngrcfmi.track.trial;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;

/**
 * How a trial went, judged by the plant's true signals.
 *
 * @param failure why and when the plant failed, or null
 * @param responses for each hold that ran to its end, one for each tracked signal
 * @param excess for each of the problem's {@code keep} bounds, the farthest that its signal went
 *     beyond it, as a share of {@link TrackingDesign#scaleOf its scale}. With bands alone it is 0,
 *     and the usage counts instead.
 * @param faults samples in which the controller reported a fault
 * @param doubts those of them in which it briefly doubted a sound reading, after its start or a
 *     jump of the loads
 * @param falseFaults those of them that had no cause in the trial
 * @param drifts what had not come to rest by the end of a long hold
 * @param unmet the stated requirements that it did not meet, tolerances aside
 * @deprecated Internal. It keeps working for programs written against 0.2.0, and new ones need only
 *     the designers, {@code FmuTestbed.verify} and the verdict.
 */
@Deprecated(since = "0.3.0")
public record Grade(
    Trial trial,
    @Nullable String failure,
    List<Response> responses,
    List<Double> excess,
    int faults,
    int doubts,
    int falseFaults,
    List<Drift> drifts,
    List<Requirement> unmet,
    Totals totals,
    Usage usage) {
  /** The label of a trial that passed, with a set point that its plant could not reach. */
  public static final String PLANT_LIMIT = "plant-limit";

  /**
   * One tracked signal in one hold. Errors are shares of its range.
   *
   * @param signal its position among the tracked ones
   * @param finalError the largest error in the hold's window, or under undeclared noise the root
   *     mean square
   * @param overshoot as a share of the step; NaN if there was hardly a step
   * @param settlingTime seconds until the error stays within the tolerance; NaN if the set point
   *     was not met
   * @param limits the actuators that rested on a limit in the window, such as "u at its max"
   * @param error the largest since the set point was first met, or else the final one
   * @param timed whether it began with a step within the range, so that its settling time counts
   * @param reach null unless it was shown that the plant cannot reach the set point
   */
  public record Response(
      int hold,
      int signal,
      double setPoint,
      double finalError,
      double overshoot,
      double settlingTime,
      List<String> limits,
      double error,
      Tolerance tolerance,
      boolean met,
      boolean timed,
      Motion motion,
      @Nullable Reach reach) {
    public Response(
        int hold,
        int signal,
        double setPoint,
        double finalError,
        double overshoot,
        double settlingTime,
        List<String> limits) {
      this(
          hold,
          signal,
          setPoint,
          finalError,
          overshoot,
          settlingTime,
          limits,
          finalError,
          new Tolerance(Trial.TOLERANCE, Trial.TOLERANCE, false),
          finalError <= Trial.TOLERANCE,
          true,
          new Motion(0, true, 0, List.of(), List.of()),
          null);
    }

    public Response with(Reach found) {
      return new Response(
          hold,
          signal,
          setPoint,
          finalError,
          overshoot,
          settlingTime,
          limits,
          error,
          tolerance,
          met,
          timed,
          motion,
          found);
    }

    /** Whether the trial's changes put the set point out of the plant's reach. */
    public boolean excused() {
      return reach != null && reach.byChanges();
    }

    /** Whether it counts against the controller. */
    public boolean missed() {
      return !met && !excused();
    }
  }

  /**
   * What the signal and the commands did in a hold, in shares of their ranges.
   *
   * @param bump how far the signal went from where the hold began
   * @param stood whether the hold's upset, if it has one, moved it no more than it may
   * @param offset the mean error in the window, with its sign
   * @param moves each command's RMS move in a sample of the window
   */
  public record Motion(
      double bump, boolean stood, double offset, List<Double> moves, List<Saturation> saturations) {
    public double largestMove() {
      return moves.stream().mapToDouble(Double::doubleValue).max().orElse(0);
    }
  }

  /**
   * Where a signal rests with the actuators at the end of their authority.
   *
   * @param byChanges whether the unchanged plant does reach the set point
   */
  public record Reach(double level, boolean byChanges) {}

  /**
   * The whole trial, up to its upset.
   *
   * @param samples of each hold
   * @param errors each tracked signal's mean absolute error, as a share of its range
   * @param travel each command's mean motion, in its unit per second
   */
  public record Totals(List<Integer> samples, List<Double> errors, List<Double> travel) {}

  public Grade(
      Trial trial,
      @Nullable String failure,
      List<Response> responses,
      List<Double> excess,
      int faults) {
    this(
        trial,
        failure,
        responses,
        excess,
        faults,
        0,
        0,
        List.of(),
        List.of(),
        new Totals(List.of(), List.of(), List.of()),
        Usage.NONE);
  }

  public static Grade of(TrackingDesign design, Trial trial, Episode episode) {
    return of(design.problem(), design.keepScales(), trial, episode);
  }

  /** {@code scales} has one for each of the problem's {@code keep} bounds. */
  public static Grade of(
      TrackingProblem problem, List<Double> scales, Trial trial, Episode episode) {
    return new Grading(problem, trial, episode).grade(scales);
  }

  public Grade with(List<Response> others) {
    return with(others, unmet);
  }

  private Grade with(List<Response> others, List<Requirement> notMet) {
    return new Grade(
        trial, failure, others, excess, faults, doubts, falseFaults, drifts, notMet, totals, usage);
  }

  public Grade with(Usage other) {
    return new Grade(
        trial,
        failure,
        responses,
        excess,
        faults,
        doubts,
        falseFaults,
        drifts,
        unmet,
        totals,
        other);
  }

  /** The hold in which the trial ended. */
  public Trial.Hold lastHold() {
    int signals = trial.holds().get(0).setPoints().size();
    return trial
        .holds()
        .get(Math.min(trial.holds().size() - 1, responses.size() / Math.max(1, signals)));
  }

  /**
   * Whether a response is to a set point that moved. Its final error is then the root mean square,
   * and its bump the largest error.
   */
  public boolean isOnCourse(Response response) {
    return trial.holds().get(response.hold()).course() != null;
  }

  /** Whether it passed only because the plant was shown to be at its limit. */
  public boolean isLimited() {
    return responses.stream().anyMatch(Response::excused)
        || usage.bands().stream().anyMatch(band -> band.held() && band.mean() > Usage.ALLOWED);
  }

  public boolean passed() {
    return isSound() && stood() && responses.stream().noneMatch(Response::missed);
  }

  /** Whether all that went wrong is that actuators were at their limits. */
  public boolean outOfReach() {
    return !passed()
        && isSound()
        && responses.stream()
            .allMatch(one -> (one.met() && one.motion().stood()) || !one.limits().isEmpty());
  }

  private boolean isSound() {
    return failure == null
        && diverging().isEmpty()
        && inBounds()
        && falseFaults == 0
        && unmet.isEmpty();
  }

  /** The signals and commands that were still diverging. */
  public List<String> diverging() {
    return drifts.stream().filter(Drift::diverging).map(Drift::variable).toList();
  }

  /** The upset that the trial came to, if it has one and got so far. */
  public Upset upset() {
    return lastHold().upset();
  }

  /** The responses to that upset; none if the plant failed in it. */
  public List<Response> underUpset() {
    return responses.stream()
        .filter(r -> trial.holds().get(r.hold()).upset() != Upset.NONE)
        .toList();
  }

  /** Whether its upset moved the plant no more than it may. */
  public boolean stood() {
    return responses.stream().allMatch(one -> one.motion().stood());
  }

  public boolean inBounds() {
    return excess.stream().allMatch(share -> share <= Trial.TOLERANCE)
        && usage.bands().stream().allMatch(Usage.Kept::held);
  }

  /**
   * "passed", "plant-limit" if it passed with a set point out of reach, or the worst that happened.
   */
  public String label() {
    if (passed()) {
      return isLimited() ? PLANT_LIMIT : "passed";
    }
    return failure != null
        ? "failed"
        : !diverging().isEmpty()
            ? "diverging"
            : !inBounds()
                ? "out-of-bounds"
                : !stood()
                    ? "upset"
                    : responses.stream().anyMatch(Response::missed)
                        ? "missed"
                        : falseFaults > 0 ? "fault" : "requirement";
  }

  /**
   * The trial's worst figure for a kind of requirement, in its unit. A step that never settles
   * takes for ever.
   */
  public double worst(TrackingProblem problem, Requirement.Kind kind, String variable) {
    if (kind == Requirement.Kind.TRAVEL) {
      return totals.travel().get(problem.inputNames().indexOf(variable));
    }
    return responses.stream()
        .filter(one -> problem.track().get(one.signal()).name().equals(variable))
        .mapToDouble(one -> figure(problem, kind, one))
        .max()
        .orElse(0);
  }

  /** The same for one response; 0 if it does not count. */
  public double figure(TrackingProblem problem, Requirement.Kind kind, Response one) {
    if (one.excused() || one.tolerance().rms()) {
      return 0;
    }
    return switch (kind) {
      case TOLERANCE -> one.error() * problem.track().get(one.signal()).width();
      case OVERSHOOT -> one.overshoot() > 0 ? one.overshoot() : 0;
      case SETTLING -> !one.timed() ? 0 : one.met() ? one.settlingTime() : Double.POSITIVE_INFINITY;
      case TRAVEL -> 0;
    };
  }

  /**
   * The stated requirements that these responses and totals do not meet. A missed set point is
   * counted as such, and not here.
   */
  Grade judged(TrackingProblem problem) {
    Grade met = with(responses.stream().filter(Response::met).toList());
    return with(
        responses,
        problem.requirements().stream()
            .filter(
                one ->
                    met.worst(problem, one.kind(), one.variable()) > one.limit()
                        && one.kind() != Requirement.Kind.TOLERANCE)
            .toList());
  }
}
