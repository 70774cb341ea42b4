package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.ejml.data.SingularMatrixException;
import org.ngrcfmi.control.Rehearsal.Weather;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;

/**
 * Rehearses the possible laws on the twin, and takes the first that does well, or else the best.
 */
final class LawChooser {
  /** What LQR pays for its commands, unless that fails. */
  static final double GENTLE = 1e2;

  private static final List<Double> PRICES = List.of(GENTLE, 1.0, 1e4, 1e-2, 1e6);

  /** A filter's estimate jumps, and a sensitive plant needs those jumps taken back quickly. */
  private static final List<Double> PRICES_UNDER_NOISE = List.of(1.0, GENTLE, 1e4, 1e-2, 1e6);

  /** A law does well if it holds the target within this share of what counts as arrival. */
  private static final double WELL = 0.5;

  /** It is {@code fragile} if the result holds only without kicks. */
  private record Tried(Law law, LawTables tables, Rehearsal.Result result, boolean fragile) {}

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
            : "Laws were rehearsed on the twin until one held the target well.");
    return new ControllerDesign(rig, best.law(), best.tables(), chooser.notes);
  }

  private Tried best() {
    List<Tried> holding = new ArrayList<>();
    List<Double> prices = rig.sensing.isNoisy() ? PRICES_UNDER_NOISE : PRICES;
    for (Law law : rig.laws()) {
      for (double price : law == Law.LQR ? prices : List.of(0.0)) {
        Optional<Tried> tried = rehearse(law, price);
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
                .thenComparingDouble(tried -> tried.result().distance()))
        .orElseThrow(this::outOfReach);
  }

  private boolean doesWell(Tried tried) {
    Rehearsal.Result result = tried.result();
    double arrival = plan.goal().search().tolerance() * (rig.sensing.isNoisy() ? 2 : 1);
    return !tried.fragile()
        && result.holds()
        && result.settling() <= timeLimit
        && result.distance() <= WELL * arrival;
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
    Rehearsal.Result result = rehearsal.run(tables, Weather.ROUGH);
    // A switch corrects nothing, so a narrow window may need more quiet than the kicks leave it.
    boolean fragile = law == Law.SWITCH && !result.holds();
    if (fragile) {
      name += " (undisturbed; with small kicks, " + result.arrivals() + " arrived)";
      result = rehearsal.run(tables, Weather.WITHOUT_KICKS);
    }
    notes.add(name + ": " + describe(result));
    Weather quiet = fragile ? Weather.CALM : Weather.WITHOUT_NOISE;
    return result.holds() || (rig.sensing.isNoisy() && rehearsal.run(tables, quiet).holds())
        ? Optional.of(new Tried(law, tables, result, fragile))
        : Optional.empty();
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
