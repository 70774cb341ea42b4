package org.ngrcfmi.app.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Usage;

/**
 * What {@code summary.json} says of a controller's duty, preview, cost and staged actuators. Each
 * span is over the trials.
 *
 * @param preview seconds, in {@code ahead} values that are {@code previewStep} apart
 * @param moving the inputs of edges and prices
 * @param cost the mean of all that is minimised, times its price; null if nothing is
 * @param following for each tracked signal, if its set point moved
 * @param switches changes of level per hour, by staged actuator
 */
public record OperationPart(
    boolean duty,
    double preview,
    int ahead,
    double previewStep,
    List<String> moving,
    List<String> minimise,
    Outcomes.@Nullable Span cost,
    List<InBand> bands,
    List<Following> following,
    Map<String, Outcomes.Span> switches) {
  /**
   * The mean and the largest distance beyond a band, as shares of its scale, and the share of the
   * time for which it is over 1%.
   */
  public record InBand(
      String signal, Outcomes.Span excess, Outcomes.Span peak, Outcomes.Span time) {}

  /** The error along a moving set point, as a share of the range. */
  public record Following(String signal, Outcomes.Span rms, Outcomes.Span peak) {}

  /** Null for constant set points with none of these. */
  @SuppressWarnings("deprecation")
  public static @Nullable OperationPart of(Verdict verdict) {
    TrackingProblem problem = verdict.campaign().problem();
    Operation operation = problem.operation();
    if (operation.equals(Operation.STEADY) && !problem.bandsAlone()) {
      return null;
    }
    double step = verdict.campaign().conditions().step();
    List<Usage> usages = verdict.grades().stream().map(Grade::usage).toList();
    List<InBand> bands =
        IntStream.range(0, usages.get(0).bands().size())
            .mapToObj(
                k ->
                    new InBand(
                        problem.keep().get(k).name(),
                        span(usages, one -> one.bands().get(k).mean()),
                        span(usages, one -> one.bands().get(k).peak()),
                        span(usages, one -> one.bands().get(k).time())))
            .toList();
    List<Following> following = new ArrayList<>();
    for (Band range : problem.track()) {
      List<Grade.Response> all =
          verdict.grades().stream()
              .flatMap(
                  grade ->
                      grade.responses().stream()
                          .filter(
                              one ->
                                  grade.isOnCourse(one)
                                      && problem.track().get(one.signal()).equals(range)))
              .toList();
      if (!all.isEmpty()) {
        following.add(
            new Following(
                range.name(),
                span(all, Grade.Response::finalError),
                span(all, one -> one.motion().bump())));
      }
    }
    Map<String, Outcomes.Span> switches = new LinkedHashMap<>();
    operation
        .levels()
        .forEach(
            levels ->
                switches.put(
                    levels.actuator(),
                    span(
                        usages,
                        one ->
                            one.switches().get(problem.inputNames().indexOf(levels.actuator())))));
    return new OperationPart(
        operation.duty() != null,
        operation.preview(),
        operation.ahead(step),
        step * operation.stride(step),
        operation.moving().stream().map(Operation.Moving::input).toList(),
        operation.minimise(),
        operation.minimise().isEmpty() ? null : Outcomes.span(usages, Usage::cost),
        bands,
        following,
        switches);
  }

  private static <T> Outcomes.Span span(List<T> items, ToDoubleFunction<T> figure) {
    return requireNonNull(Outcomes.span(items, figure));
  }
}
