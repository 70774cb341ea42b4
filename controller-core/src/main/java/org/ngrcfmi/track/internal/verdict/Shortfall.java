package org.ngrcfmi.track.internal.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;
import org.ngrcfmi.track.trial.Usage;

/**
 * One way in which trials can fail.
 *
 * @param size how badly a trial fails in this way; 0 if it does not
 * @param words what happened in such a trial, as a clause
 * @param response the response in which it happened, where there is one
 */
@SuppressWarnings("deprecation")
public record Shortfall(
    ToDoubleFunction<Grade> size,
    Function<Grade, String> words,
    Function<Grade, Optional<Grade.Response>> response) {
  private Shortfall(ToDoubleFunction<Grade> size, Function<Grade, String> words) {
    this(size, words, grade -> Optional.empty());
  }

  boolean shows(Grade grade) {
    return size.applyAsDouble(grade) > 0;
  }

  /** All that is wrong with a trial, the gravest first. */
  public static List<String> describe(TrackingProblem problem, Grade grade) {
    return Stream.concat(
            of(problem).stream(),
            IntStream.range(0, problem.track().size()).mapToObj(s -> beyondReach(problem, s)))
        .filter(one -> one.shows(grade))
        .map(one -> one.words.apply(grade))
        .toList();
  }

  /** Every way but set points beyond reach, the gravest first. */
  static List<Shortfall> of(TrackingProblem problem) {
    List<Shortfall> all = new ArrayList<>(List.of(divergence(), failure(problem)));
    IntStream.range(0, problem.keep().size()).forEach(k -> all.add(excess(problem, k)));
    IntStream.range(0, problem.keep().size()).forEach(k -> all.add(outOfBand(problem, k)));
    IntStream.range(0, problem.track().size()).forEach(s -> all.add(miss(problem, s)));
    Arrays.stream(Upset.values()).forEach(kind -> all.add(bump(problem, kind)));
    all.add(
        new Shortfall(
            Grade::falseFaults,
            grade ->
                "the controller reported a fault in %s samples, with no bad reading to cause it"
                    .formatted(grade.falseFaults())));
    problem.requirements().forEach(one -> all.add(unmet(problem, one)));
    return all;
  }

  private static Shortfall divergence() {
    return new Shortfall(
        grade -> grade.diverging().size(),
        grade ->
            "%s %s still diverging after %s s at constant set points"
                .formatted(
                    String.join(" and ", grade.diverging()),
                    grade.diverging().size() == 1 ? "was" : "were",
                    Numbers.rounded(
                        Collections.max(grade.totals().samples())
                            * grade.trial().conditions().step(),
                        3)));
  }

  private static Shortfall failure(TrackingProblem problem) {
    return new Shortfall(
        grade -> grade.failure() == null ? 0 : 1,
        grade -> {
          List<Double> setPoints = grade.lastHold().setPoints();
          if (grade.lastHold().course() != null) {
            return requireNonNull(grade.failure()).lines().findFirst().orElse("")
                + ", on its course";
          }
          return "%s, with the set point at %s%s"
              .formatted(
                  requireNonNull(grade.failure()).lines().findFirst().orElse(""),
                  IntStream.range(0, setPoints.size())
                      .mapToObj(
                          s ->
                              problem.track().get(s).name()
                                  + " = "
                                  + Numbers.rounded(setPoints.get(s), 4))
                      .collect(joining(", ")),
                  grade.upset() == Upset.NONE ? "" : " and " + grade.upset().phrase());
        });
  }

  private static Shortfall excess(TrackingProblem problem, int bound) {
    return new Shortfall(
        grade -> grade.excess().get(bound) > Trial.TOLERANCE ? grade.excess().get(bound) : 0,
        grade ->
            "%s passed its bound in goal.keep by %s of its scale"
                .formatted(
                    problem.keep().get(bound).name(), Numbers.percent(grade.excess().get(bound))));
  }

  private static Shortfall outOfBand(TrackingProblem problem, int bound) {
    return new Shortfall(
        grade ->
            grade.usage().bands().stream()
                .skip(bound)
                .limit(1)
                .mapToDouble(band -> band.held() ? 0 : band.mean())
                .sum(),
        grade ->
            "%s was beyond its band for %s of the time, and on average by %s of its width, where %s is allowed"
                .formatted(
                    problem.keep().get(bound).name(),
                    Numbers.percent(grade.usage().bands().get(bound).time()),
                    Numbers.percent(grade.usage().bands().get(bound).mean()),
                    Numbers.percent(Usage.ALLOWED)));
  }

  private static Shortfall miss(TrackingProblem problem, int signal) {
    Band range = problem.track().get(signal);
    return ofResponses(
        (grade, one) ->
            one.signal() == signal && !one.met() && one.reach() == null ? one.error() : 0,
        (grade, one) -> {
          if (grade.isOnCourse(one)) {
            return "%s followed its moving set point only to %s%s, where %s is allowed"
                .formatted(
                    range.name(),
                    Numbers.rounded(one.error() * range.width(), 3),
                    one.tolerance().rms() ? " RMS" : "",
                    Numbers.rounded(one.tolerance().peak() * range.width(), 3));
          }
          boolean onAverage = one.error() <= one.tolerance().peak();
          Trial.Hold hold = grade.trial().holds().get(one.hold());
          return "%s %s the set point %s by %s%s%s, where the tolerance is %s"
              .formatted(
                  range.name(),
                  !onAverage && one.finalError() < one.error() ? "strayed from" : "missed",
                  Numbers.rounded(one.setPoint(), 4),
                  Numbers.rounded(
                      (onAverage ? Math.abs(one.motion().offset()) : one.error()) * range.width(),
                      3),
                  onAverage ? " on average" : one.tolerance().rms() ? " RMS" : "",
                  hold.upset() != Upset.NONE
                      ? " after " + hold.upset().phrase()
                      : hold.ramp() != null ? " while the loads moved" : "",
                  Numbers.rounded(
                      (onAverage ? one.tolerance().mean() : one.tolerance().peak()) * range.width(),
                      3));
        });
  }

  static Shortfall beyondReach(TrackingProblem problem, int signal) {
    return ofResponses(
        (grade, one) -> one.signal() == signal && one.reach() != null ? one.error() : 0,
        (grade, one) ->
            "%s gets no nearer to the set point %s than %s, with %s"
                .formatted(
                    problem.track().get(signal).name(),
                    Numbers.rounded(one.setPoint(), 4),
                    Numbers.rounded(requireNonNull(one.reach()).level(), 4),
                    String.join(" and ", one.limits())));
  }

  private static Shortfall bump(TrackingProblem problem, Upset kind) {
    return ofResponses(
        (grade, one) -> grade.upset() == kind && !one.motion().stood() ? one.motion().bump() : 0,
        (grade, one) ->
            "%s moved %s by %s of its range, where %s is allowed"
                .formatted(
                    kind.phrase(),
                    problem.track().get(one.signal()).name(),
                    Numbers.percent(one.motion().bump()),
                    Numbers.percent(kind.allowedBump(problem, one.signal()))));
  }

  private static Shortfall unmet(TrackingProblem problem, Requirement asked) {
    String name = asked.variable();
    if (asked.kind() == Requirement.Kind.TRAVEL) {
      return new Shortfall(
          grade -> grade.unmet().contains(asked) ? grade.worst(problem, asked.kind(), name) : 0,
          grade ->
              "the travel of %s was %s per second, where %s is allowed"
                  .formatted(
                      name,
                      Numbers.rounded(grade.worst(problem, asked.kind(), name), 3),
                      Numbers.plain(asked.limit())));
    }
    return ofResponses(
        (grade, one) ->
            grade.unmet().contains(asked)
                    && one.met()
                    && problem.track().get(one.signal()).name().equals(name)
                ? grade.figure(problem, asked.kind(), one)
                : 0,
        (grade, one) ->
            asked.kind() == Requirement.Kind.OVERSHOOT
                ? "the overshoot of %s was %s of its step to %s, where %s is allowed"
                    .formatted(
                        name,
                        Numbers.percent(one.overshoot()),
                        Numbers.rounded(one.setPoint(), 4),
                        Numbers.percent(asked.limit()))
                : "the settling of %s took %s s after its step to %s, where %s s is allowed"
                    .formatted(
                        name,
                        Numbers.rounded(one.settlingTime(), 3),
                        Numbers.rounded(one.setPoint(), 4),
                        Numbers.plain(asked.limit())));
  }

  private static Shortfall ofResponses(
      ToDoubleBiFunction<Grade, Grade.Response> size,
      BiFunction<Grade, Grade.Response, String> words) {
    Function<Grade, Optional<Grade.Response>> worst =
        grade ->
            grade.responses().stream()
                .max(Comparator.comparingDouble(one -> size.applyAsDouble(grade, one)));
    return new Shortfall(
        grade -> worst.apply(grade).map(one -> size.applyAsDouble(grade, one)).orElse(0.0),
        grade -> words.apply(grade, worst.apply(grade).orElseThrow()),
        worst);
  }
}
