package org.ngrcfmi.track;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;

/** What the trials say of a design. {@code grades} holds trial i at index i. */
@SuppressWarnings("deprecation")
public record Verdict(Campaign campaign, List<Grade> grades) {
  private static final int NAMED = 4;

  public Verdict {
    grades = List.copyOf(grades);
  }

  /** Whether every trial stayed in bounds, met every set point and stood its upset. */
  public boolean passed() {
    return !grades.isEmpty() && grades.stream().allMatch(Grade::passed);
  }

  public int passes() {
    return (int) grades.stream().filter(Grade::passed).count();
  }

  /** The result in one sentence. */
  public String sentence() {
    return passed()
        ? "Passed: all %s trials stayed in bounds and met every set point to 1%% of its range."
            .formatted(grades.size())
        : "Not passed: %s of %s trials left their bounds%s or missed a set point by over 1%% of its range."
            .formatted(
                grades.size() - passes(),
                grades.size(),
                grades.stream().allMatch(Grade::stood) ? "" : ", did not stand an upset,");
  }

  /** What failed and what would help, a paragraph for each kind of failure. */
  public List<String> advice() {
    List<String> advice = new ArrayList<>();
    collapses().ifPresent(advice::add);
    for (int s = 0; s < campaign.problem().track().size(); s++) {
      misses(s, true).ifPresent(advice::add);
      misses(s, false).ifPresent(advice::add);
    }
    for (int k = 0; k < campaign.problem().keep().size(); k++) {
      excess(k).ifPresent(advice::add);
    }
    Arrays.stream(Upset.values()).forEach(kind -> bumps(kind).ifPresent(advice::add));
    if (!passed()) {
      culprits().ifPresent(advice::add);
    }
    return List.copyOf(advice);
  }

  /** A trial's parameters against the model's, the largest changes first, such as "m +10%". */
  public List<String> changes(Trial trial) {
    Map<String, Double> values = trial.conditions().values();
    ToDoubleFunction<Parameter> share =
        p -> values.getOrDefault(p.name(), p.value()) / p.value() - 1;
    return campaign.parameters().stream()
        .filter(p -> share.applyAsDouble(p) != 0)
        .sorted(Comparator.comparingDouble(p -> -Math.abs(share.applyAsDouble(p))))
        .map(
            p ->
                p.name()
                    + (share.applyAsDouble(p) > 0 ? " +" : " ")
                    + percent(share.applyAsDouble(p)))
        .toList();
  }

  private Optional<String> collapses() {
    List<Grade> failed = grades.stream().filter(grade -> grade.failure() != null).toList();
    return failed.stream()
        .findFirst()
        .map(
            first -> {
              int hold = first.responses().size() / campaign.problem().track().size();
              return ("The plant failed in %s. In trial %s, with the set point at %s%s: %s. A narrower range,"
                      + " stronger actuators, more sensors or a shorter step may hold it.")
                  .formatted(
                      trials(failed.size()),
                      grades.indexOf(first),
                      setPoints(first.trial().holds().get(hold)),
                      first.upset() == Upset.NONE ? "" : " and " + first.upset().phrase(),
                      requireNonNull(first.failure()).lines().findFirst().orElse(""));
            });
  }

  private Optional<String> misses(int signal, boolean limited) {
    Predicate<Grade.Response> counts =
        r -> r.signal() == signal && !r.met() && r.limits().isEmpty() != limited;
    List<Grade.Response> missed =
        grades.stream().flatMap(grade -> grade.responses().stream()).filter(counts).toList();
    if (missed.isEmpty()) {
      return Optional.empty();
    }
    Band range = campaign.problem().track().get(signal);
    Map<String, List<Grade.Response>> groups = new TreeMap<>();
    missed.forEach(
        r ->
            groups
                .computeIfAbsent(String.join(" and ", r.limits()), key -> new ArrayList<>())
                .add(r));
    String where =
        groups.entrySet().stream()
            .limit(NAMED)
            .map(group -> span(group.getValue()) + (limited ? " with " + group.getKey() : ""))
            .collect(Collectors.joining(", and "));
    return Optional.of(
        "In %s, %s missed %s, by up to %s of its range. %s"
            .formatted(
                trials(
                    grades.stream().filter(g -> g.responses().stream().anyMatch(counts)).count()),
                range.name(),
                where,
                percent(
                    missed.stream().mapToDouble(Grade.Response::finalError).max().orElseThrow()),
                limited ? "Narrow the range, or widen the actuator's limits." : remedy()));
  }

  private Optional<String> bumps(Upset kind) {
    List<Grade> moved =
        grades.stream().filter(grade -> grade.upset() == kind && !grade.stood()).toList();
    return moved.stream()
        .flatMap(grade -> grade.underUpset().stream())
        .max(Comparator.comparingDouble(Grade.Response::bump))
        .map(
            worst ->
                "In %s, %s moved %s by up to %s of its range, where %s is allowed. The twin alone does not hold the plant there; try more of the plant's states as signals, or a shorter step."
                    .formatted(
                        trials(moved.size()),
                        kind.phrase(),
                        campaign.problem().track().get(worst.signal()).name(),
                        percent(worst.bump()),
                        percent(kind.allowedBump(campaign.problem()))));
  }

  private String remedy() {
    TrackingProblem problem = campaign.problem();
    List<String> remedies = new ArrayList<>();
    if (!problem.keep().isEmpty()) {
      remedies.add("wider bounds in goal.keep, which come before the set points");
    }
    if (problem.noisy()) {
      remedies.add("less sensor noise");
    }
    if (campaign.hold() != null) {
      remedies.add("a longer trials.hold");
    }
    remedies.add("a range without set points that the plant cannot rest at");
    remedies.add("more of the plant's states as signals");
    return "No actuator rested on a limit. Try "
        + String.join("; ", remedies)
        + "; or another step.";
  }

  private Optional<String> excess(int bound) {
    double[] shares =
        grades.stream()
            .mapToDouble(g -> g.excess().get(bound))
            .filter(e -> e > Trial.TOLERANCE)
            .toArray();
    return Arrays.stream(shares)
        .boxed()
        .max(Double::compare)
        .map(
            worst ->
                ("In %s, %s passed its bound in goal.keep, by up to %s of its scale. Widen the bound,"
                        + " narrow the set points' range, or raise control.back-off.")
                    .formatted(
                        trials(shares.length),
                        campaign.problem().keep().get(bound).name(),
                        percent(worst)));
  }

  /** Names the changes that fail by themselves, unless all do. */
  private Optional<String> culprits() {
    List<Grade> alone =
        grades.stream().filter(grade -> changes(grade.trial()).size() == 1).toList();
    List<String> failing =
        alone.stream()
            .filter(g -> !g.passed())
            .map(g -> changes(g.trial()).get(0))
            .distinct()
            .toList();
    if (failing.isEmpty() || 2 * (grades.size() - passes()) > grades.size() + failing.size()) {
      return Optional.empty();
    }
    return Optional.of(
        "Trials that changed one parameter failed with %s. If the plant cannot differ that much, leave it out of trials.vary."
            .formatted(String.join(", ", failing)));
  }

  private String setPoints(Trial.Hold hold) {
    return IntStream.range(0, hold.setPoints().size())
        .mapToObj(
            s ->
                campaign.problem().track().get(s).name()
                    + " = "
                    + Numbers.rounded(hold.setPoints().get(s), 4))
        .collect(Collectors.joining(", "));
  }

  private static String span(List<Grade.Response> responses) {
    DoubleSummaryStatistics all =
        responses.stream().mapToDouble(Grade.Response::setPoint).summaryStatistics();
    String low = Numbers.rounded(all.getMin(), 4);
    String high = Numbers.rounded(all.getMax(), 4);
    return low.equals(high) ? "the set point " + low : "set points from " + low + " to " + high;
  }

  private static String trials(long count) {
    return count + (count == 1 ? " trial" : " trials");
  }

  private static String percent(double share) {
    return Numbers.rounded(100 * share, Math.abs(share) < 1 ? 2 : 3) + "%";
  }
}
