package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ejml.data.SingularMatrixException;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;

/** Rehearses the possible laws on the twin, simplest first, and takes the first that does well. */
final class LawChooser {
  /** What LQR pays for its commands, in the order tried. */
  static final List<Double> PRICES = List.of(1e2, 1.0, 1e4, 1e-2, 1e6);

  /** A law does well if it holds the target within this share of the tolerance. */
  private static final double WELL = 0.5;

  private record Tried(Law law, LawTables tables, Rehearsal.Result result) {}

  private final Rig rig;
  private final Plan plan;
  private final Rehearsal rehearsal;
  private final double timeLimit;
  private final List<String> notes = new ArrayList<>();

  private LawChooser(Rig rig, Plan plan) {
    this.rig = rig;
    this.plan = plan;
    rehearsal = new Rehearsal(rig, plan);
    timeLimit =
        plan.goal().objectives().stream()
            .filter(objective -> objective instanceof Objective.FastestSettling)
            .mapToDouble(Objective::limit)
            .min()
            .orElse(Double.MAX_VALUE);
  }

  static ControllerDesign choose(Rig rig, Plan plan) {
    if (rig.laws().equals(List.of(Law.PROPORTIONAL))) {
      // The paper's law is exported as asked, so that studies can show where it breaks down.
      LawTables tables = rig.tables(plan, Law.PROPORTIONAL, 0);
      return new ControllerDesign(rig, Law.PROPORTIONAL, tables, List.of("It was asked for."));
    }
    var chooser = new LawChooser(rig, plan);
    Tried best = chooser.best();
    chooser.notes.add(
        0,
        rig.settings.law() != null
            ? "It was asked for."
            : "Laws were rehearsed on the twin, simplest first, until one held the target well.");
    return new ControllerDesign(rig, best.law(), best.tables(), chooser.notes);
  }

  private Tried best() {
    List<Tried> holding = new ArrayList<>();
    for (Law law : rig.laws()) {
      for (double price : law == Law.LQR ? PRICES : List.of(0.0)) {
        Optional<Tried> tried = rehearse(law, price);
        if (tried.isPresent() && doesWell(tried.get().result())) {
          return tried.get();
        }
        tried.ifPresent(holding::add);
      }
    }
    return holding.stream()
        .min(
            Comparator.<Tried>comparingInt(tried -> -tried.result().arrivals())
                .thenComparing(tried -> tried.result().settling() > timeLimit)
                .thenComparingDouble(tried -> tried.result().distance()))
        .orElseThrow(this::outOfReach);
  }

  private boolean doesWell(Rehearsal.Result result) {
    return result.holds()
        && result.settling() <= timeLimit
        && result.distance() <= WELL * plan.goal().search().tolerance();
  }

  /** Empty if the law fails even without sensor noise. Otherwise how it does with the noise. */
  private Optional<Tried> rehearse(Law law, double price) {
    String name = law.label() + (law == Law.LQR ? " at price " + Numbers.plain(price) : "");
    LawTables tables;
    try {
      tables = rig.tables(plan, law, price);
    } catch (SingularMatrixException e) {
      notes.add(name + ": an unstable motion is out of the actuators' reach.");
      return Optional.empty();
    }
    Rehearsal.Result clean = rehearsal.run(tables, false);
    Rehearsal.Result result = clean.holds() && rig.isNoisy() ? rehearsal.run(tables, true) : clean;
    notes.add(name + ": " + describe(result));
    return clean.holds() ? Optional.of(new Tried(law, tables, result)) : Optional.empty();
  }

  private static String describe(Rehearsal.Result result) {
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
                rig.settings.actuators().stream().map(Actuator::name).toList(),
                String.join("\n  ", notes)));
  }
}
