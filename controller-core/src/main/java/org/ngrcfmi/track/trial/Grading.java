package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;

/** Measures a {@link Grade} in a trial's rows. */
@SuppressWarnings("deprecation")
final class Grading {
  /** A step below this share of the range is too small to measure an overshoot by. */
  private static final double LEAST_STEP = 0.1;

  /** An overshoot below this share of the tolerance is none, so that a limit of 0 can be met. */
  private static final double NO_OVERSHOOT = 0.1;

  /**
   * A set point is met once the error has stayed within the tolerance this long, and half as long
   * as it took to get there.
   */
  private static final int STAY = 40;

  /**
   * Noise takes an error in and out of the tolerance while it passes the edge, so it must then stay
   * for longer.
   */
  private static final int NOISY_STAY = 100;

  /**
   * The answer to a step has begun within this many samples, which is more than any dead time that
   * a twin can hold.
   */
  private static final int ONSET = 100;

  /** Under undeclared noise, errors reach this many times their root mean square. */
  private static final double CREST = 3;

  /**
   * A sound reading may be doubted for this many samples if the loads have jumped, or if the
   * controller has just found the plant in motion.
   */
  private static final int DOUBT = 2;

  /** A signal that starts beyond its bound may go this many times as far before it turns. */
  private static final double TURNING = 2;

  private final TrackingProblem problem;
  private final Trial trial;
  private final Episode episode;
  private final Columns columns;

  /** Each hold's rows. If the plant failed, the last are cut short. */
  private final List<Series> holds;

  Grading(TrackingProblem problem, Trial trial, Episode episode) {
    this.problem = problem;
    this.trial = trial;
    this.episode = episode;
    columns = Columns.of(problem);
    holds = episode.holds(problem);
  }

  Grade grade(List<Double> scales) {
    int signals = problem.track().size();
    List<Grade.Response> responses = new ArrayList<>();
    for (int i = 0; i < signals * (holds.size() - (episode.failure() == null ? 0 : 1)); i++) {
      boolean settled =
          i >= signals
              && responses.subList(i - i % signals - signals, i - i % signals).stream()
                  .allMatch(Grade.Response::met);
      Course course = trial.holds().get(i / signals).course();
      responses.add(
          course == null
              ? response(i / signals, i % signals, settled)
              : following(i / signals, i % signals, course));
    }
    String failure = episode.failure();
    if (failure != null && !failure.contains(" at t = ")) {
      failure +=
          " at t = "
              + Numbers.rounded(
                  Math.max(0, episode.rows().rows() - 1) * trial.conditions().step(), 6)
              + " s";
    }
    int[] sound =
        IntStream.range(0, holds.size())
            .filter(h -> !trial.holds().get(h).upset().misreads())
            .toArray();
    int doubts = Arrays.stream(sound).map(this::doubts).sum();
    return new Grade(
            trial,
            failure,
            List.copyOf(responses),
            IntStream.range(0, scales.size())
                .mapToObj(
                    k -> problem.bandsAlone() ? 0 : excess(problem.keep().get(k)) / scales.get(k))
                .toList(),
            faults(episode.rows()),
            doubts,
            Arrays.stream(sound).map(h -> faults(holds.get(h))).sum() - doubts,
            IntStream.range(0, holds.size())
                .filter(h -> trial.holds().get(h).watched())
                .boxed()
                .flatMap(h -> Drift.of(problem, holds.get(h)).stream())
                .toList(),
            List.of(),
            totals(),
            Courses.areWanted(problem) || !problem.operation().equals(Operation.STEADY)
                ? Usage.of(
                    problem,
                    Courses.areWanted(problem) ? scales : List.of(),
                    Usage.graded(trial, episode, problem),
                    trial.conditions().step())
                : Usage.NONE)
        .judged(problem);
  }

  /** {@code settled} says whether the hold before met its set points. */
  private Grade.Response response(int index, int signal, boolean settled) {
    Trial.Hold hold = trial.holds().get(index);
    Band range = problem.track().get(signal);
    Tolerance tolerance = Tolerance.in(problem, trial, hold, signal);
    double setPoint = hold.setPoints().get(signal);
    double[] errors =
        Arrays.stream(holds.get(index).column(problem.signalOf(range)))
            .map(value -> (value - setPoint) / range.width())
            .toArray();
    int window = Math.min(errors.length, hold.window());
    int last = errors.length - window;
    boolean stepped =
        index == 0 || !hold.setPoints().equals(trial.holds().get(index - 1).setPoints());

    double finalError =
        tolerance.rms()
            ? Math.sqrt(
                Arrays.stream(errors, last, errors.length).map(e -> e * e).average().orElseThrow())
            : largest(errors, last);
    double offset = Arrays.stream(errors, last, errors.length).average().orElseThrow();
    // Loads that move steadily are no reason to leave the tolerance. A step or a jump is, until its
    // peak has passed.
    boolean stays = hold.ramp() != null && settled;
    int entry =
        stays
            ? 0
            : entry(
                errors,
                peak(errors, stepped ? ONSET : errors.length),
                (tolerance.rms() ? CREST : 1) * tolerance.peak());
    double error =
        tolerance.rms()
            ? finalError
            : largest(errors, stays ? 0 : Math.min(last, entry + stay(entry)));
    boolean met = error <= tolerance.peak() && Math.abs(offset) <= tolerance.mean();

    double bump = Arrays.stream(errors).map(e -> Math.abs(e - errors[0])).max().orElseThrow();
    Series end = holds.get(index).tail(window);
    List<Saturation> saturations = saturations(end);
    return new Grade.Response(
        index,
        signal,
        setPoint,
        finalError,
        stepped
            ? overshoot(
                errors, entry + stay(entry), problem.noisy() && met ? finalError : 0, tolerance)
            : Double.NaN,
        met ? entry * trial.conditions().step() : Double.NaN,
        saturations.stream().map(one -> one.describe(problem)).toList(),
        error,
        tolerance,
        met,
        stepped && hold.upset() == Upset.NONE && (index > 0 || startsInRange()),
        new Grade.Motion(
            bump,
            bump <= hold.upset().allowedBump(problem, signal),
            offset,
            moves(end),
            saturations),
        null);
  }

  /**
   * The answer to a moving set point. Around a jump of any set point, the time that a step may take
   * is left out.
   */
  private Grade.Response following(int index, int signal, Course course) {
    Band range = problem.track().get(signal);
    Series rows = holds.get(index);
    double step = trial.conditions().step();
    int settling =
        (int)
            Math.min(
                rows.rows(),
                problem.required(Requirement.Kind.SETTLING, range.name()).orElse(ONSET * step)
                    / step);
    int early =
        Math.min(settling, problem.operation().ahead(step) * problem.operation().stride(step));
    var counted = new BitSet();
    counted.set(course.leadIn(), rows.rows());
    for (int i = 1; i < course.rows().rows(); i++) {
      for (int s = 0; s < problem.track().size(); s++) {
        if (Math.abs(course.at(i, s) - course.at(i - 1, s))
            > LEAST_STEP / 2 * problem.track().get(s).width()) {
          counted.clear(Math.max(0, i - early), i + settling);
        }
      }
    }
    double[] errors =
        counted.stream()
            .mapToDouble(
                i -> (rows.get(i, problem.signalOf(range)) - course.at(i, signal)) / range.width())
            .toArray();
    double rms = Math.sqrt(Arrays.stream(errors).map(e -> e * e).average().orElse(0));
    Trial.Hold hold = trial.holds().get(index);
    Tolerance tolerance = Tolerance.in(problem, trial, hold, signal);
    double peak = largest(errors, 0);
    double error = tolerance.rms() ? rms : peak;
    return new Grade.Response(
        index,
        signal,
        hold.setPoints().get(signal),
        rms,
        Double.NaN,
        Double.NaN,
        List.of(),
        error,
        tolerance,
        error <= tolerance.peak(),
        false,
        new Grade.Motion(
            peak, true, 0, Collections.nCopies(problem.actuators().size(), 0.0), List.of()),
        null);
  }

  /**
   * The first sample, from {@code from} on, after which the errors stay within a band for long
   * enough or to the end.
   */
  private int entry(double[] errors, int from, double band) {
    int entry = from;
    for (int i = from; i < errors.length && i - entry < stay(entry); i++) {
      entry = Math.abs(errors[i]) > band ? i + 1 : entry;
    }
    return entry == from && Math.abs(errors[from]) <= band ? 0 : entry;
  }

  private int stay(int entry) {
    return Math.max(problem.noisy() ? NOISY_STAY : STAY, entry / 2);
  }

  private static int peak(double[] errors, int within) {
    int peak = 0;
    for (int i = 1; i < Math.min(within, errors.length); i++) {
      peak = Math.abs(errors[i]) > Math.abs(errors[peak]) ? i : peak;
    }
    return peak;
  }

  private static double largest(double[] errors, int from) {
    return Arrays.stream(errors, from, errors.length).map(Math::abs).max().orElse(0);
  }

  /** Up to sample {@code until}, and less the {@code ripple} that noise causes anyway. */
  private static double overshoot(double[] errors, int until, double ripple, Tolerance tolerance) {
    double step = errors[0];
    double beyond =
        Arrays.stream(errors).limit(until).map(e -> -e * Math.signum(step)).max().orElseThrow()
            - ripple;
    return Math.abs(step) < LEAST_STEP
        ? Double.NaN
        : beyond < NO_OVERSHOOT * tolerance.mean() ? 0 : beyond / Math.abs(step);
  }

  private boolean startsInRange() {
    return problem.track().stream()
        .allMatch(
            r ->
                r.excess(episode.rows().get(0, problem.signalOf(r)))
                    <= Trial.TOLERANCE * r.width());
  }

  private int doubts(int index) {
    Series rows = holds.get(index);
    if (index == 0) {
      return Math.min(DOUBT, faults(rows.slice(0, Math.min(rows.rows(), 2 * DOUBT))));
    }
    Trial.Hold hold = trial.holds().get(index);
    Trial.Hold before = trial.holds().get(index - 1);
    boolean jumps =
        hold.course() == null
            && hold.ramp() == null
            && !(hold.loads().equals(before.loads())
                && hold.disturbances().equals(before.disturbances()));
    return jumps ? Math.min(DOUBT, faults(rows)) : 0;
  }

  private int faults(Series rows) {
    return (int)
        Arrays.stream(rows.column(columns.phase()))
            .filter(phase -> phase == Phase.FAULT.code())
            .count();
  }

  private List<Double> moves(Series window) {
    return IntStream.range(0, problem.actuators().size())
        .mapToObj(
            j ->
                Math.sqrt(steps(window, j).map(move -> move * move).average().orElse(0))
                    / problem.inputs().get(j).width())
        .toList();
  }

  private DoubleStream steps(Series rows, int actuator) {
    return Usage.steps(rows.column(columns.commands() + actuator));
  }

  private List<Saturation> saturations(Series window) {
    return IntStream.range(0, problem.actuators().size())
        .boxed()
        .flatMap(
            j ->
                Stream.ofNullable(
                    Saturation.of(
                        problem,
                        j,
                        Arrays.stream(window.column(columns.commands() + j))
                            .average()
                            .orElseThrow())))
        .toList();
  }

  /** A signal that starts outside has the first hold to get inside. */
  private double excess(Band bound) {
    double[] values = episode.rows().column(problem.signalOf(bound));
    double allowed = values.length == 0 ? 0 : TURNING * bound.excess(values[0]);
    double most = 0;
    for (int i = 0; i < values.length; i++) {
      double excess = bound.excess(values[i]);
      allowed = excess == 0 || i == holds.get(0).rows() ? 0 : allowed;
      most = Math.max(most, excess - allowed);
    }
    return most;
  }

  private Grade.Totals totals() {
    List<Integer> samples =
        IntStream.range(0, holds.size())
            .takeWhile(h -> trial.holds().get(h).upset() == Upset.NONE)
            .mapToObj(h -> holds.get(h).rows())
            .toList();
    Series rows = episode.rows().slice(0, samples.stream().mapToInt(Integer::intValue).sum());
    List<Double> errors = new ArrayList<>();
    for (Band range : problem.track()) {
      double[] values = rows.column(problem.signalOf(range));
      double[] wanted = rows.column(columns.setPoints() + errors.size());
      errors.add(
          IntStream.range(0, values.length)
                  .mapToDouble(i -> Math.abs(values[i] - wanted[i]))
                  .average()
                  .orElse(0)
              / range.width());
    }
    return new Grade.Totals(
        samples,
        List.copyOf(errors),
        IntStream.range(0, problem.actuators().size())
            .mapToObj(j -> steps(rows, j).average().orElse(0) / trial.conditions().step())
            .toList());
  }
}
