package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;

/**
 * How a trial went, judged by the plant's true signals.
 *
 * @param failure why and when the plant failed, or null
 * @param responses for each hold that ran to its end, one for each tracked signal
 * @param excess for each of the problem's {@code keep} bounds, the farthest that its signal went
 *     beyond it after first being inside, as a share of {@link TrackingDesign#scaleOf its scale}
 * @param faults samples in which the controller reported a fault
 * @deprecated Internal. It keeps working for programs written against 0.2.0, and new ones need only
 *     the designers, {@code FmuTestbed.verify} and the verdict.
 */
@Deprecated(since = "0.3.0")
public record Grade(
    Trial trial,
    @Nullable String failure,
    List<Response> responses,
    List<Double> excess,
    int faults) {

  /** A step below this share of the range is too small to measure an overshoot by. */
  private static final double LEAST_STEP = 0.1;

  /**
   * One tracked signal in one hold.
   *
   * @param signal its position among the tracked ones
   * @param finalError the largest error in the hold's window, or with sensor noise the root mean
   *     square, as a share of the range
   * @param overshoot as a share of the step; NaN if there was hardly a step
   * @param settlingTime seconds until the error stays within the tolerance, which with sensor noise
   *     holds for its moving average; NaN if the set point was not met
   * @param limits the actuators that rested on a limit in the window, such as "u at its max"
   * @param bump how far the signal went from where the hold began, as a share of the range
   * @param moves the largest RMS move of a command in a sample of the window, as a share of its
   *     range
   * @param stood whether the hold's upset, if it has one, moved the plant no more than it may
   */
  public record Response(
      int hold,
      int signal,
      double setPoint,
      double finalError,
      double overshoot,
      double settlingTime,
      List<String> limits,
      double bump,
      double moves,
      boolean stood) {
    public Response(
        int hold,
        int signal,
        double setPoint,
        double finalError,
        double overshoot,
        double settlingTime,
        List<String> limits) {
      this(hold, signal, setPoint, finalError, overshoot, settlingTime, limits, 0, 0, true);
    }

    public boolean met() {
      return finalError <= Trial.TOLERANCE;
    }
  }

  public static Grade of(TrackingDesign design, Trial trial, Episode episode) {
    return of(design.problem(), design.keepScales(), trial, episode);
  }

  /** {@code scales} has one for each of the problem's {@code keep} bounds. */
  public static Grade of(
      TrackingProblem problem, List<Double> scales, Trial trial, Episode episode) {
    Columns columns = Columns.of(problem);
    Series rows = episode.rows();
    List<Response> responses = new ArrayList<>();
    for (int from = 0, to = 1; to <= rows.rows(); to++) {
      int hold = (int) rows.get(from, columns.hold());
      if (to == rows.rows() ? episode.failure() == null : rows.get(to, columns.hold()) != hold) {
        for (int signal = 0; signal < problem.track().size(); signal++) {
          responses.add(response(problem, trial, hold, signal, rows.slice(from, to)));
        }
        from = to;
      }
    }
    String failure = episode.failure();
    if (failure != null && !failure.contains(" at t = ")) {
      failure +=
          " at t = "
              + Numbers.rounded(Math.max(0, rows.rows() - 1) * trial.conditions().step(), 6)
              + " s";
    }
    return new Grade(
        trial,
        failure,
        List.copyOf(responses),
        IntStream.range(0, scales.size())
            .mapToObj(
                k ->
                    excess(
                            problem.keep().get(k),
                            rows.column(problem.signalOf(problem.keep().get(k))))
                        / scales.get(k))
            .toList(),
        (int)
            Arrays.stream(rows.column(columns.phase()))
                .filter(p -> p == Phase.FAULT.code())
                .count());
  }

  public boolean passed() {
    return failure == null && inBounds() && stood() && responses.stream().allMatch(Response::met);
  }

  /** The upset that the trial came to, if it has one and got so far. */
  public Upset upset() {
    int signals = trial.holds().get(0).setPoints().size();
    return trial
        .holds()
        .get(Math.min(trial.holds().size() - 1, responses.size() / signals))
        .upset();
  }

  /** The responses to that upset; none if the plant failed in it. */
  public List<Response> underUpset() {
    return responses.stream()
        .filter(r -> trial.holds().get(r.hold()).upset() != Upset.NONE)
        .toList();
  }

  /** Whether its upset moved the plant no more than it may. */
  public boolean stood() {
    return responses.stream().allMatch(Response::stood);
  }

  /** "passed", or the worst that happened: "failed", "out-of-bounds", "upset" or "missed". */
  public String label() {
    return failure != null
        ? "failed"
        : !inBounds() ? "out-of-bounds" : !stood() ? "upset" : passed() ? "passed" : "missed";
  }

  public boolean inBounds() {
    return excess.stream().allMatch(share -> share <= Trial.TOLERANCE);
  }

  /** Whether all that went wrong is that actuators were at their limits. */
  public boolean outOfReach() {
    return !passed()
        && failure == null
        && inBounds()
        && responses.stream()
            .allMatch(one -> (one.met() && one.stood()) || !one.limits().isEmpty());
  }

  private static Response response(
      TrackingProblem problem, Trial trial, int hold, int signal, Series rows) {
    Band range = problem.track().get(signal);
    double setPoint = trial.holds().get(hold).setPoints().get(signal);
    double[] errors =
        Arrays.stream(rows.column(problem.signalOf(range)))
            .map(value -> (value - setPoint) / range.width())
            .toArray();
    int window = Math.min(errors.length, trial.holds().get(hold).window());
    DoubleStream last = Arrays.stream(errors, errors.length - window, errors.length);
    boolean noisy = trial.isNoisy(problem, trial.holds().get(hold));
    double finalError =
        noisy
            ? Math.sqrt(last.map(e -> e * e).average().orElseThrow())
            : last.map(Math::abs).max().orElseThrow();
    double step = errors[0];
    double bump = Arrays.stream(errors).map(e -> Math.abs(e - step)).max().orElseThrow();
    double beyond = Arrays.stream(errors).map(e -> -e / step).max().orElseThrow();
    int settled = settled(errors, noisy ? window / 4 + 1 : 1);
    return new Response(
        hold,
        signal,
        setPoint,
        finalError,
        Math.abs(step) >= LEAST_STEP ? Math.max(0, beyond) : Double.NaN,
        finalError <= Trial.TOLERANCE ? settled * trial.conditions().step() : Double.NaN,
        limits(problem, rows.tail(window)),
        bump,
        moves(problem, rows.tail(window)),
        bump <= trial.holds().get(hold).upset().allowedBump(problem));
  }

  /** The first sample from which the mean of every {@code span} samples is within the tolerance. */
  private static int settled(double[] errors, int span) {
    for (int end = errors.length; end >= span; end--) {
      if (Math.abs(Arrays.stream(errors, end - span, end).sum()) > span * Trial.TOLERANCE) {
        return end - span / 2;
      }
    }
    return 0;
  }

  private static double moves(TrackingProblem problem, Series window) {
    double most = 0;
    for (int j = 0; j < problem.actuators().size(); j++) {
      double[] commands = window.column(Columns.of(problem).commands() + j);
      double squares =
          IntStream.range(1, commands.length)
              .mapToDouble(i -> (commands[i] - commands[i - 1]) * (commands[i] - commands[i - 1]))
              .average()
              .orElse(0);
      most = Math.max(most, Math.sqrt(squares) / problem.inputs().get(j).width());
    }
    return most;
  }

  private static List<String> limits(TrackingProblem problem, Series window) {
    List<String> limits = new ArrayList<>();
    for (int j = 0; j < problem.actuators().size(); j++) {
      Actuator actuator = problem.actuators().get(j);
      double near = 0.005 * (actuator.max() - actuator.min());
      double mean =
          Arrays.stream(window.column(Columns.of(problem).commands() + j)).average().orElseThrow();
      if (mean <= actuator.min() + near) {
        limits.add(actuator.name() + " at its min of " + Numbers.plain(actuator.min()));
      } else if (mean >= actuator.max() - near) {
        limits.add(actuator.name() + " at its max of " + Numbers.plain(actuator.max()));
      }
    }
    return List.copyOf(limits);
  }

  /** A signal that never gets inside counts by where it ends. */
  private static double excess(Band bound, double[] values) {
    return Arrays.stream(values)
        .map(bound::excess)
        .dropWhile(excess -> excess > 0)
        .max()
        .orElse(values.length == 0 ? 0 : bound.excess(values[values.length - 1]));
  }
}
