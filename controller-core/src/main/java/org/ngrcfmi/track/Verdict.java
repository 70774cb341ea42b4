package org.ngrcfmi.track;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.internal.verdict.Authority;
import org.ngrcfmi.track.internal.verdict.Explanation;
import org.ngrcfmi.track.internal.verdict.Shortfall;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Tolerance;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.track.trial.Upset;
import org.ngrcfmi.track.trial.Usage;

/**
 * What the trials say of a design.
 *
 * @param grades trial i is at index i
 * @param advice what failed and why, and where the plant's limits are, a paragraph each
 */
@SuppressWarnings("deprecation")
public record Verdict(Campaign campaign, List<Grade> grades, List<String> advice) {
  /** Unless a limit is stated, an overshoot beyond this share of its step gets a warning. */
  private static final double GROSS_OVERSHOOT = 0.3;

  /**
   * So does a command that moves by this share of its range in each sample, RMS, at a constant set
   * point.
   */
  private static final double CHATTER = 0.01;

  /** So does a handover that moves the plant by this share of its range. */
  private static final double GROSS_BUMP = 0.1;

  public Verdict {
    grades = List.copyOf(grades);
    advice = List.copyOf(advice);
  }

  /** From the grades alone. With no further trials, it excuses no miss and names no cause. */
  public Verdict(Campaign campaign, List<Grade> grades) {
    this(campaign, grades, new Explanation(campaign, grades, null).paragraphs());
  }

  /**
   * Internal: with further trials on the rig that gave the grades, which find the plant's limits
   * and test each suspect.
   */
  public static Verdict of(Campaign campaign, List<Grade> grades, Rig rig) {
    List<Grade> explained = new Authority(campaign, rig).explain(grades);
    return new Verdict(campaign, explained, new Explanation(campaign, explained, rig).paragraphs());
  }

  /** Internal: the same with the plant's limits alone, which is all that decides the result. */
  public static Verdict withoutCauses(Campaign campaign, List<Grade> grades, Rig rig) {
    return new Verdict(campaign, new Authority(campaign, rig).explain(grades));
  }

  /**
   * Whether every trial stayed in bounds, held its set points, met the requirements and stood its
   * upset.
   */
  public boolean passed() {
    return !grades.isEmpty() && grades.stream().allMatch(Grade::passed);
  }

  public int passes() {
    return (int) grades.stream().filter(Grade::passed).count();
  }

  /** The result in one sentence. */
  public String sentence() {
    if (!passed()) {
      String unmet =
          requirements().stream()
              .filter(one -> !one.met())
              .map(one -> one.kind().label() + " of " + one.variable())
              .distinct()
              .collect(joining(", "));
      return "Not passed: %s of %s trials fell short%s."
          .formatted(
              grades.size() - passes(),
              grades.size(),
              unmet.isEmpty() ? "" : " (not met: " + unmet + ")");
    }
    if (campaign.problem().bandsAlone()) {
      return "Passed: all %s trials kept %s in the band, to %s of its width on average%s."
          .formatted(
              grades.size(),
              campaign.problem().keep().stream().map(Band::name).collect(joining(" and ")),
              Numbers.percent(Usage.ALLOWED),
              grades.stream().anyMatch(Grade::isLimited) ? ", wherever the plant could" : "");
    }
    String tolerances =
        requirements().stream()
            .filter(one -> one.kind() == Requirement.Kind.TOLERANCE)
            .map(
                one ->
                    "%swithin %s%s"
                        .formatted(
                            one.basis() == Attainment.Basis.LOADS ? "" : one.variable() + " ",
                            Numbers.rounded(one.limit(), 3),
                            one.basis() == Attainment.Basis.STATED
                                ? ""
                                : " (" + one.basis().label() + ")"))
            .collect(joining(" and "));
    return "Passed: all %s trials stayed in bounds%s and held %s%s."
        .formatted(
            grades.size(),
            campaign.problem().requirements().isEmpty() ? "" : ", met every requirement",
            tolerances,
            grades.stream()
                    .flatMap(grade -> grade.responses().stream())
                    .anyMatch(Grade.Response::excused)
                ? ", wherever the plant could reach the set point"
                : "");
  }

  /** Each tracked signal's tolerance, and every stated requirement. */
  public List<Attainment> requirements() {
    TrackingProblem problem = campaign.problem();
    Stream<Attainment> stated =
        problem.requirements().stream()
            .filter(one -> one.kind() != Requirement.Kind.TOLERANCE)
            .map(
                one -> {
                  double worst =
                      grades.stream()
                          .mapToDouble(grade -> grade.worst(problem, one.kind(), one.variable()))
                          .max()
                          .orElse(0);
                  return new Attainment(
                      one.kind(),
                      one.variable(),
                      one.limit(),
                      Attainment.Basis.STATED,
                      Double.isFinite(worst) ? worst : null,
                      worst <= one.limit());
                });
    return Stream.concat(
            IntStream.range(0, problem.track().size()).boxed().flatMap(this::tolerances), stated)
        .toList();
  }

  /** What passes, but an engineer would want to know. */
  public List<String> warnings() {
    TrackingProblem problem = campaign.problem();
    List<String> warnings = new ArrayList<>();
    for (Band range : problem.track()) {
      double worst =
          grades.stream()
              .mapToDouble(grade -> grade.worst(problem, Requirement.Kind.OVERSHOOT, range.name()))
              .max()
              .orElse(0);
      if (worst > GROSS_OVERSHOOT
          && problem.required(Requirement.Kind.OVERSHOOT, range.name()).isEmpty()) {
        warnings.add(
            "%s overshoots by up to %s of its step; goal.track.%1$s.overshoot sets a limit"
                .formatted(range.name(), Numbers.percent(worst)));
      }
    }
    for (int j = 0; j < problem.actuators().size(); j++) {
      int actuator = j;
      String name = problem.actuators().get(j).name();
      double worst =
          grades.stream()
              .flatMap(grade -> grade.responses().stream())
              .filter(one -> !one.tolerance().rms())
              .mapToDouble(one -> one.motion().moves().get(actuator))
              .max()
              .orElse(0);
      if (worst > CHATTER
          && problem.operation().levelsOf(name).isEmpty()
          && problem.required(Requirement.Kind.TRAVEL, name).isEmpty()) {
        warnings.add(
            "%s chatters: at a constant set point it moves by up to %s of its range in each sample; plant.actuators.%1$s.travel sets a limit"
                .formatted(name, Numbers.percent(worst)));
      }
    }
    double bump =
        grades.stream()
            .filter(grade -> grade.upset() == Upset.HANDOVER)
            .flatMap(grade -> grade.underUpset().stream())
            .mapToDouble(one -> one.motion().bump())
            .max()
            .orElse(0);
    if (bump > GROSS_BUMP && !problem.service().appliedInputs()) {
      warnings.add(
          "a handover under load moved the plant by up to %s of its range, since the controller must guess the acting commands; control.applied-inputs tells it them"
              .formatted(Numbers.percent(bump)));
    }
    long doubting = grades.stream().filter(grade -> grade.doubts() > 0).count();
    if (doubting > 0) {
      warnings.add(
          "in %s of the trials the controller reported a fault for a sample or two, when it started or the loads jumped; the readings were sound"
              .formatted(doubting));
    }
    Set<String> named = new HashSet<>();
    grades.stream()
        .flatMap(grade -> grade.drifts().stream())
        .filter(drift -> !drift.diverging() && named.add(drift.variable()))
        .forEach(
            drift ->
                warnings.add(
                    "%s keeps moving by %s per second at constant set points; unless it is an angle or a meter, bound it in goal.keep"
                        .formatted(
                            drift.variable(),
                            Numbers.rounded(drift.perSample() / campaign.conditions().step(), 2))));
    return warnings;
  }

  /**
   * All that is wrong with a trial, the gravest first, and any set point that its plant cannot
   * reach.
   */
  public List<String> shortfalls(Grade grade) {
    return Shortfall.describe(campaign.problem(), grade);
  }

  /**
   * Internal: the ends of the range that the plant could hold a tracked signal in, if it met its
   * limit.
   */
  public Optional<List<Double>> held(int signal) {
    return new Explanation(campaign, grades, null).held(signal);
  }

  /** A trial's parameters against the model's, the largest changes first, such as "m +10%". */
  public List<String> changes(Trial trial) {
    return List.copyOf(campaign.changes(trial).values());
  }

  /** A signal's own tolerance, and a wider one while loads move. */
  private Stream<Attainment> tolerances(int signal) {
    TrackingProblem problem = campaign.problem();
    Band range = problem.track().get(signal);
    Tolerance own = Tolerance.of(problem, signal);
    OptionalDouble stated = problem.required(Requirement.Kind.TOLERANCE, range.name());
    List<Grade.Response> all =
        grades.stream()
            .flatMap(grade -> grade.responses().stream())
            .filter(one -> one.signal() == signal && !one.excused() && !one.tolerance().rms())
            .toList();
    boolean lost = grades.stream().anyMatch(grade -> grade.failure() != null);
    return Stream.concat(Stream.of(own), all.stream().map(Grade.Response::tolerance))
        .distinct()
        .map(
            tolerance -> {
              List<Grade.Response> under =
                  all.stream().filter(one -> one.tolerance().equals(tolerance)).toList();
              return new Attainment(
                  Requirement.Kind.TOLERANCE,
                  range.name(),
                  stated.orElse(
                      Double.parseDouble(Numbers.rounded(tolerance.peak() * range.width(), 12))),
                  stated.isPresent()
                      ? Attainment.Basis.STATED
                      : !tolerance.equals(own)
                          ? Attainment.Basis.LOADS
                          : own.peak() > Trial.TOLERANCE
                              ? Attainment.Basis.NOISE
                              : Attainment.Basis.RANGE,
                  lost
                      ? null
                      : under.stream().mapToDouble(Grade.Response::error).max().orElse(0)
                          * range.width(),
                  !lost && under.stream().allMatch(Grade.Response::met));
            });
  }
}
