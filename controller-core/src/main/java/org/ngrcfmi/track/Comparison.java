package org.ngrcfmi.track;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.internal.pid.PidTuner;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Pid;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;
import org.ngrcfmi.track.trial.Usage;

/**
 * Tunes a PID, and takes it through some of a verdict's trials with the same set points at the same
 * times.
 */
@SuppressWarnings("deprecation")
final class Comparison {
  /** More trials would add over a fifth to the run of a slow plant. */
  private static final int TRIALS = 16;

  /** Errors within this factor count as equal. */
  private static final double ALIKE = 1.05;

  /** A saving below this share counts as none. */
  private static final double SAVING = 0.005;

  private Comparison() {}

  /** See {@link Baseline#of}. */
  static Optional<Baseline> of(
      TrackingDesign design,
      Verdict verdict,
      @Nullable Double sensitivity,
      BiFunction<Pid, List<Trial>, List<Episode>> plant) {
    List<Grade> own = chosen(verdict.grades());
    TrackingProblem problem = design.problem();
    double limit =
        Math.max(problem.service().maxSensitivity(), requireNonNullElse(sensitivity, 0.0));
    PidTuner.Tuned tuned =
        own.isEmpty() ? null : PidTuner.tune(design, verdict.campaign(), limit, plant).orElse(null);
    if (tuned == null) {
      return Optional.empty();
    }
    List<Grade> others =
        new Rig(
                problem,
                design.keepScales(),
                (trials, episodes) -> plant.apply(tuned.pid(), trials).forEach(episodes))
            .grade(own.stream().map(Comparison::replay).toList());
    List<Integer> held =
        IntStream.range(0, own.size())
            .filter(i -> !isLost(own.get(i)) && !isLost(others.get(i)))
            .boxed()
            .toList();
    List<Integer> counted = held.isEmpty() ? IntStream.range(0, own.size()).boxed().toList() : held;
    Baseline.Figures controller = figures(problem, own, counted, sensitivity);
    Baseline.Figures pid = figures(problem, others, counted, tuned.sensitivity());
    Pid.Edge edge = tuned.pid().edge();
    return Optional.of(
        new Baseline(
            edge == null
                ? sentence(controller, pid, own.size(), limit)
                : bandSentence(controller, pid, edge),
            own.size(),
            limit,
            tuned.pid().loops(),
            edge,
            controller,
            pid));
  }

  /** Evenly spread over the trials, and without the long ones if there are others. */
  private static List<Grade> chosen(List<Grade> grades) {
    List<Grade> begun =
        grades.stream().filter(grade -> !grade.totals().samples().isEmpty()).toList();
    List<Grade> usual =
        begun.stream()
            .filter(grade -> grade.trial().holds().stream().noneMatch(Trial.Hold::watched))
            .toList();
    List<Grade> open = usual.isEmpty() ? begun : usual;
    int count = Math.min(TRIALS, open.size());
    return IntStream.range(0, count).mapToObj(i -> open.get(i * open.size() / count)).toList();
  }

  /** A hold in which the controller lost the plant lasts at least its shortest. */
  private static Trial replay(Grade grade) {
    List<Integer> samples = grade.totals().samples();
    return grade
        .trial()
        .through(
            IntStream.range(0, samples.size())
                .mapToObj(
                    h -> {
                      Trial.Hold hold = grade.trial().holds().get(h);
                      int length = Math.max(samples.get(h), hold.shortest());
                      return hold.lasting(length, length);
                    })
                .toList());
  }

  private static boolean isLost(Grade grade) {
    return grade.failure() != null && grade.upset() == Upset.NONE;
  }

  private static Baseline.Figures figures(
      TrackingProblem problem,
      List<Grade> grades,
      List<Integer> counted,
      @Nullable Double sensitivity) {
    List<Grade.Totals> totals = counted.stream().map(i -> grades.get(i).totals()).toList();
    List<Usage> usages = counted.stream().map(i -> grades.get(i).usage()).toList();
    Map<String, Double> travel = new LinkedHashMap<>();
    for (Actuator actuator : problem.actuators()) {
      int position = travel.size();
      travel.put(
          actuator.name(),
          totals.stream().mapToDouble(one -> one.travel().get(position)).average().orElseThrow());
    }
    return new Baseline.Figures(
        totals.stream()
            .flatMap(one -> one.errors().stream())
            .mapToDouble(Double::doubleValue)
            .average()
            .orElse(0),
        travel,
        sensitivity,
        problem.operation().minimise().isEmpty() ? null : mean(usages, Usage::cost),
        usages.get(0).bands().isEmpty()
            ? null
            : mean(
                usages, one -> one.bands().stream().mapToDouble(Usage.Kept::mean).max().orElse(0)),
        usages.get(0).bands().isEmpty()
            ? null
            : mean(
                usages, one -> one.bands().stream().mapToDouble(Usage.Kept::time).max().orElse(0)),
        problem.operation().levels().isEmpty()
            ? null
            : mean(usages, one -> one.switches().stream().mapToDouble(Double::doubleValue).sum()),
        count(grades, Comparison::isLost),
        count(grades, grade -> !grade.inBounds() && !isLost(grade)),
        count(grades, grade -> !grade.unmet().isEmpty()),
        grades.stream()
            .mapToInt(
                grade ->
                    (int)
                        grade.responses().stream()
                            .filter(one -> !one.met() && !grade.underUpset().contains(one))
                            .count())
            .sum());
  }

  private static double mean(List<Usage> usages, ToDoubleFunction<Usage> figure) {
    return usages.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static String bandSentence(Baseline.Figures own, Baseline.Figures pid, Pid.Edge edge) {
    String peer = edge.hysteresis() == null ? "a tuned PI" : "a tuned thermostat";
    String bands =
        pid.outOfBounds() + pid.lost() + own.outOfBounds() + own.lost() == 0
            ? "Both keep the band in every trial."
            : "That fails to keep the band in %s of the trials, and the controller in %s."
                .formatted(pid.outOfBounds() + pid.lost(), own.outOfBounds() + own.lost());
    if (own.cost() == null || pid.cost() == null || pid.cost() == 0) {
      return "The baseline is %s. %s".formatted(peer, bands);
    }
    double saving = (pid.cost() - own.cost()) / Math.abs(pid.cost());
    return (saving > SAVING
            ? "The controller costs %s less than %s. ".formatted(Numbers.percent(saving), peer)
            : "Here %s costs no more than the controller. ".formatted(peer))
        + bands;
  }

  private static int count(List<Grade> grades, Predicate<Grade> test) {
    return (int) grades.stream().filter(test).count();
  }

  private static String sentence(
      Baseline.Figures own, Baseline.Figures pid, int trials, double limit) {
    if (pid.lost() == trials && own.lost() < trials) {
      return "No PID was found that holds this plant within an Ms of %s."
          .formatted(Numbers.rounded(limit, 3));
    }
    List<String> flaws = new ArrayList<>();
    BiConsumer<ToIntFunction<Baseline.Figures>, String> flaw =
        (figure, words) -> {
          if (figure.applyAsInt(pid) > figure.applyAsInt(own)) {
            flaws.add(words.formatted(figure.applyAsInt(pid), trials));
          }
        };
    flaw.accept(Baseline.Figures::lost, "loses the plant in %s of %s trials");
    flaw.accept(Baseline.Figures::outOfBounds, "passes a bound in %s of %s trials");
    flaw.accept(Baseline.Figures::unmet, "misses a requirement in %s of %s trials");
    if (pid.sensitivity() != null && pid.sensitivity() > ALIKE * limit) {
      flaws.add("has an Ms of " + Numbers.rounded(pid.sensitivity(), 3));
    }
    double ratio = pid.error() / own.error();
    String opening =
        ratio > ALIKE || !flaws.isEmpty()
            ? "The controller does better than a tuned PID."
            : ratio < 1 / ALIKE
                ? "A tuned PID does better here."
                : "A tuned PID does as well here.";
    return "%s The PID's error is %s times the controller's%s."
        .formatted(
            opening,
            Numbers.rounded(ratio, 3),
            flaws.isEmpty() ? "" : ", and it " + String.join(" and ", flaws));
  }
}
