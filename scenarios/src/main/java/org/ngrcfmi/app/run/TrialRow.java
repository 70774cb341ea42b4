package org.ngrcfmi.app.run;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Upset;
import org.ngrcfmi.track.trial.Usage;

/**
 * One trial of a set-point or band controller, with the worst figures of its set points. A figure
 * that it does not have is null.
 *
 * @param changes how its plant differs from the model
 * @param upset what its last hold brings, in words
 * @param holds how many it has, if it runs to its end
 * @param finalError as a share of the range
 * @param overshoot as a share of the step
 * @param settlingTime of the steps whose set point was met
 * @param excess the mean distance beyond a band, or with set points the largest, as a share of the
 *     band's scale
 * @param travel of the command that moves most, in ranges per second
 * @param faults samples in which the controller reported a fault with no cause
 */
@SuppressWarnings("deprecation")
public record TrialRow(
    String verdict,
    String order,
    List<String> changes,
    @Nullable String upset,
    int holds,
    @Nullable String failure,
    List<String> shortfalls,
    @Nullable Double finalError,
    @Nullable Double overshoot,
    @Nullable Double settlingTime,
    @Nullable Double cost,
    @Nullable Double excess,
    @Nullable Double travel,
    int faults) {
  /** These count the same set points as the figures over all trials do. */
  public static final ToDoubleFunction<Grade.Response> FINAL_ERROR =
      one -> one.excused() ? Double.NaN : one.finalError();

  public static final ToDoubleFunction<Grade.Response> OVERSHOOT =
      one -> one.tolerance().rms() ? Double.NaN : one.overshoot();
  public static final ToDoubleFunction<Grade.Response> SETTLING_TIME =
      one -> one.timed() ? one.settlingTime() : Double.NaN;

  public static TrialRow of(Verdict verdict, Grade grade) {
    TrackingProblem problem = verdict.campaign().problem();
    List<Grade.Response> steps =
        grade.responses().stream().filter(r -> !grade.isOnCourse(r)).toList();
    List<Double> travel = grade.totals().travel();
    Upset upset = grade.trial().holds().get(grade.trial().holds().size() - 1).upset();
    return new TrialRow(
        grade.label(),
        grade.trial().master().label(),
        verdict.changes(grade.trial()),
        upset == Upset.NONE ? null : upset.phrase(),
        grade.trial().holds().size(),
        grade.failure(),
        verdict.shortfalls(grade),
        worst(steps.stream().mapToDouble(FINAL_ERROR)),
        worst(steps.stream().mapToDouble(OVERSHOOT)),
        worst(steps.stream().mapToDouble(SETTLING_TIME)),
        problem.operation().minimise().isEmpty() ? null : Labels.finite(grade.usage().cost()),
        worst(
            problem.bandsAlone()
                ? grade.usage().bands().stream().mapToDouble(Usage.Kept::mean)
                : grade.excess().stream().mapToDouble(Double::doubleValue)),
        worst(
            IntStream.range(0, travel.size())
                .mapToDouble(j -> travel.get(j) / problem.inputs().get(j).width())),
        grade.falseFaults());
  }

  public static @Nullable Double worst(DoubleStream figures) {
    return figures.filter(Double::isFinite).boxed().max(Double::compare).orElse(null);
  }
}
