package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.SingularMatrixException;
import org.ngrcfmi.control.ClosedLoopCheck.DisturbanceCase;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Plan;

/** Checks the possible laws on the twin, and takes the first that does well, or else the best. */
final class LawChooser {
  /** A law does well if it holds the target within this share of what counts as arrival. */
  private static final double WELL = 0.5;

  /** It is {@code fragile} if the result holds only without kicks. */
  private record Tried(
      Law law,
      LawTables tables,
      ClosedLoopCheck.Result result,
      ClosedLoopCheck.Result changed,
      boolean fragile) {}

  private final DesignProblem problem;
  private final Plan plan;
  private final ClosedLoopCheck check;
  private final double timeLimit;
  private final List<String> notes = new ArrayList<>();

  private LawChooser(DesignProblem problem, Plan plan) {
    this.problem = problem;
    this.plan = plan;
    check = new ClosedLoopCheck(problem, plan);
    timeLimit = plan.goal().timeLimit();
  }

  static ControllerDesign choose(DesignProblem problem, Plan plan) {
    Law first = problem.laws().get(0);
    if (!first.designer().isChecked()) {
      LawTables tables = problem.tables(plan, first.designer(), 0);
      return new ControllerDesign(
          problem, first, tables, problem.isUrgent(plan), List.of("It was asked for."));
    }
    var chooser = new LawChooser(problem, plan);
    Tried best = chooser.best();
    chooser.notes.add(
        0,
        problem.settings.law() != null
            ? "It was asked for."
            : "Laws were checked in closed loop on the twin, and on changed twins, until one held the target well.");
    if (best.law().designer().feedback() == LawDesigner.Feedback.NONE) {
      chooser.notes.add(
          1,
          "It is open loop: it corrects nothing, so it fails on a plant that differs from the twin.");
    }
    return new ControllerDesign(
        problem, best.law(), best.tables(), problem.isUrgent(plan), chooser.notes);
  }

  private Tried best() {
    List<Tried> holding = new ArrayList<>();
    for (Law law : problem.laws()) {
      if (law.designer().feedback() == LawDesigner.Feedback.NONE
          && holding.stream().anyMatch(tried -> tried.result().holds())) {
        break;
      }
      for (double controlWeight : law.designer().controlWeights(problem)) {
        Optional<Tried> tried = tryOnTwin(law, controlWeight);
        if (tried.isPresent() && doesWell(tried.get())) {
          return tried.get();
        }
        tried.ifPresent(holding::add);
      }
    }
    return holding.stream()
        .min(
            Comparator.<Tried>comparingInt(tried -> -tried.result().arrivals())
                .thenComparing(tried -> tried.result().settling() > timeLimit)
                .thenComparingInt(tried -> -tried.changed().arrivals())
                .thenComparing(tried -> tried.changed().settling() > timeLimit)
                .thenComparingDouble(tried -> tried.changed().distance())
                .thenComparingDouble(tried -> tried.result().distance()))
        .orElseThrow(this::outOfReach);
  }

  private boolean doesWell(Tried tried) {
    double arrival = plan.goal().search().tolerance() * (problem.estimation.isNoisy() ? 2 : 1);
    return !tried.fragile()
        && Stream.of(tried.result(), tried.changed())
            .allMatch(
                result ->
                    result.holds()
                        && result.settling() <= timeLimit
                        && result.distance() <= WELL * arrival);
  }

  /** Empty if the law fails even without sensor noise. Otherwise how it does with the noise. */
  private Optional<Tried> tryOnTwin(Law law, double controlWeight) {
    String name =
        law.label()
            + (controlWeight > 0 ? " at control weight " + Numbers.plain(controlWeight) : "");
    LawTables tables;
    try {
      tables = problem.tables(plan, law.designer(), controlWeight);
    } catch (SingularMatrixException e) {
      notes.add(name + ": an unstable motion is out of the actuators' reach.");
      return Optional.empty();
    }
    ClosedLoopCheck.Result result = check.run(tables, DisturbanceCase.FULL);
    // A switch corrects nothing, so a narrow window may need more quiet than the kicks leave it.
    boolean fragile = law.designer().feedback() == LawDesigner.Feedback.NONE && !result.holds();
    if (fragile) {
      name += " (undisturbed; with small kicks, " + result.arrivals() + " arrived)";
      result = check.run(tables, DisturbanceCase.WITHOUT_KICKS);
    }
    ClosedLoopCheck.Result changed = check.run(tables, DisturbanceCase.CHANGED);
    notes.add(name + ": " + describe(result) + " On changed twins, " + describe(changed));
    DisturbanceCase quiet = fragile ? DisturbanceCase.NONE : DisturbanceCase.WITHOUT_NOISE;
    return result.holds() || (problem.estimation.isNoisy() && check.run(tables, quiet).holds())
        ? Optional.of(new Tried(law, tables, result, changed, fragile))
        : Optional.empty();
  }

  private static String describe(ClosedLoopCheck.Result result) {
    String arrivals = result.arrivals() + " of " + result.starts() + " starts arrived";
    return result.holds()
        ? "%s, within %s s, and held at a distance of %s."
            .formatted(
                arrivals,
                Numbers.rounded(result.settling(), 3),
                Numbers.rounded(result.distance(), 2))
        : arrivals + ".";
  }

  private GoalNotMetException outOfReach() {
    return new GoalNotMetException(
        ("the actuators %s cannot hold the target, even on the twin:\n  %s\nAdd actuators or"
                + " sensors, widen the limits, change the gain, or choose another target.")
            .formatted(
                problem.settings.actuators().stream().map(Actuator::name).toList(),
                String.join("\n  ", notes)));
  }
}
