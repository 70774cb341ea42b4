package org.ngrcfmi.app.run;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.transition.trial.Share;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.ngrcfmi.app.transition.trial.TrialResult.Figures;
import org.ngrcfmi.app.transition.trial.TrialResult.Request;
import org.ngrcfmi.app.transition.trial.TrialResult.Tracking;
import org.ngrcfmi.app.transition.trial.TrialResult.Verdict;

/**
 * What became of the trials with control, or of those without. A figure that no trial gave is null.
 *
 * @param faulted trials in which the controller's supervisor gave up
 * @param settlingTime over the trials that arrived, in seconds after the switch
 * @param waitingTime seconds from enabling to the switch
 * @param holdDistance over the trials that survived, like the figures after it
 * @param effort for each actuator, the RMS of its command less the neutral value
 * @param peak for each actuator, the largest such difference
 * @param example the trial whose rows are kept
 * @param requests for a goal with a range, the grades of its single requests, and else null. In the
 *     other figures, each trial counts as its worst request.
 */
public record Outcomes(
    int trials,
    int fast,
    int slow,
    int missed,
    int failed,
    int faulted,
    Share fastShare,
    Share arrivedShare,
    Share failedShare,
    @Nullable Span settlingTime,
    @Nullable Span waitingTime,
    @Nullable Span holdDistance,
    @Nullable Span trackingError,
    @Nullable Span scnr,
    List<Span> effort,
    List<Span> peak,
    Example example,
    @Nullable Requests requests) {

  /**
   * Requests for the plant's regular regimes, which are periodic or at rest, and for its chaotic
   * ones.
   */
  public record Requests(Tally regular, Tally chaotic) {}

  /** Of some requests. Those after a failure are never made. */
  public record Tally(
      int made,
      int fast,
      int slow,
      int missed,
      int failed,
      @Nullable Span waitingTime,
      @Nullable Span settlingTime) {}

  /** A figure over the trials in which it is finite. */
  public record Span(double min, double median, double max) {}

  /** A trial, with the times at which it was enabled and switched, and why it failed. */
  public record Example(
      int trial,
      Verdict verdict,
      @Nullable Double enabledAt,
      @Nullable Double switchedAt,
      @Nullable String failure,
      @Nullable List<Request> requests) {}

  /** {@code results} holds trial i at index i. */
  public static Outcomes of(List<TrialResult> results, int example) {
    int trials = results.size();
    int fast = count(results, Verdict.FAST);
    int slow = count(results, Verdict.SLOW);
    int failed = count(results, Verdict.FAILED);
    List<Figures> survived = figures(results, Verdict.MISSED);
    List<Tracking> tracked =
        survived.stream().map(Figures::tracking).filter(Objects::nonNull).toList();
    TrialResult shown = results.get(example);
    return new Outcomes(
        trials,
        fast,
        slow,
        count(results, Verdict.MISSED),
        failed,
        (int) results.stream().filter(TrialResult::faulted).count(),
        Share.of(fast, trials),
        Share.of(fast + slow, trials),
        Share.of(failed, trials),
        span(figures(results, Verdict.SLOW), Figures::settlingTime),
        tracked.isEmpty() ? null : span(results, Outcomes::waited),
        span(survived, Figures::holdDistance),
        span(tracked, Tracking::error),
        span(tracked, Tracking::scnr),
        spans(tracked.stream().map(Tracking::effort).toList()),
        spans(tracked.stream().map(Tracking::peak).toList()),
        new Example(
            example,
            shown.verdict(),
            shown.enabledAt(),
            shown.switchedAt(),
            shown.failure(),
            shown.requests()),
        results.stream().allMatch(result -> result.requests() == null)
            ? null
            : new Requests(tally(results, false), tally(results, true)));
  }

  private static Tally tally(List<TrialResult> results, boolean chaotic) {
    List<Request> made =
        results.stream()
            .map(TrialResult::requests)
            .filter(Objects::nonNull)
            .flatMap(List::stream)
            .filter(request -> request.chaotic() == chaotic)
            .toList();
    ToIntFunction<Verdict> count =
        verdict -> (int) made.stream().filter(r -> r.verdict() == verdict).count();
    return new Tally(
        made.size(),
        count.applyAsInt(Verdict.FAST),
        count.applyAsInt(Verdict.SLOW),
        count.applyAsInt(Verdict.MISSED),
        count.applyAsInt(Verdict.FAILED),
        span(made, r -> r.switchedAt() == null ? Double.NaN : r.switchedAt() - r.askedAt()),
        span(made, r -> Objects.requireNonNullElse(r.settlingTime(), Double.NaN)));
  }

  private static int count(List<TrialResult> results, Verdict verdict) {
    return (int) results.stream().filter(result -> result.verdict() == verdict).count();
  }

  private static List<Figures> figures(List<TrialResult> results, Verdict worst) {
    return results.stream()
        .filter(result -> result.verdict().compareTo(worst) <= 0)
        .map(TrialResult::figures)
        .filter(Objects::nonNull)
        .toList();
  }

  private static double waited(TrialResult result) {
    return result.switchedAt() == null || result.enabledAt() == null
        ? Double.NaN
        : result.switchedAt() - result.enabledAt();
  }

  private static List<Span> spans(List<List<Double>> perTrial) {
    return IntStream.range(0, perTrial.isEmpty() ? 0 : perTrial.get(0).size())
        .mapToObj(j -> Objects.requireNonNull(span(perTrial, trial -> trial.get(j))))
        .toList();
  }

  public static <T> @Nullable Span span(List<T> items, ToDoubleFunction<T> figure) {
    double[] sorted =
        items.stream().mapToDouble(figure).filter(Double::isFinite).sorted().toArray();
    int n = sorted.length;
    return n == 0
        ? null
        : new Span(sorted[0], (sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[n - 1]);
  }
}
