package org.ngrcfmi.app.scenario;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.measure.Maxima;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.regime.WindowRequest;
import org.ngrcfmi.twin.Schedule;

/**
 * A goal as a scenario gives it, before the twin has turned a request into a number.
 *
 * @param ramp seconds that the parameter takes; null for a jump, or as fast as its rate limit lets
 * @param table the whole schedule, in place of a jump or a ramp
 * @param range what the host may ask for while the controller runs, or null. {@code to} is then a
 *     request that every trial makes.
 */
public record GoalSettings(
    double from,
    Destination to,
    @Nullable Double ramp,
    @Nullable Schedule table,
    List<Objective> objectives,
    String observe,
    Goal.Search search,
    Continuation continuation,
    boolean allowUntrusted,
    @Nullable Range range) {
  /** What a scenario in version 1 of the format means if it gives none. */
  private static final double VERSION_1_RESOLUTION = 1.0 / 1200;

  private static final Pattern NEAREST_COLLAPSE =
      Pattern.compile("(the-)?periodic-window-nearest(-to)?-collapse");

  /** Where the plant should go. */
  public sealed interface Destination {}

  /** A value of the parameter. */
  public record Value(double value) implements Destination {}

  /** The middle of a window that a scan of the twin finds. */
  public record InWindow(WindowRequest request) implements Destination {}

  /** The equilibrium at which a signal, or the parameter, has a value. */
  public record Equilibrium(String name, double value) implements Destination {}

  static GoalSettings read(Node goal, PlantSettings plant, int version) {
    List<String> signals = plant.signals();
    String observe = goal.get("observe").or(signals.get(signals.size() - 1), Node::text);
    goal.get("observe").checked(() -> Names.indexOf("signal", observe, signals));
    Schedule table = goal.get("table").optional(GoalSettings::table);
    for (String key : List.of("from", "to", "ramp")) {
      if (table != null && goal.get(key).isPresent()) {
        throw goal.get(key).error("cannot stand beside 'goal.table', which is the whole schedule");
      }
    }
    Range range = goal.get("range").optional(node -> range(node, goal));
    double from =
        table != null
            ? table.first()
            : range != null
                ? goal.get("from").or(range.min(), Node::number)
                : goal.get("from").number();
    boolean aimless = range != null && !goal.get("to").isPresent();
    Double ramp = goal.get("ramp").optional(Node::nonNegative);
    double moving = table != null ? table.end() : ramp != null ? ramp : 0;
    Goal.Search usual = Goal.Search.DEFAULT;
    int horizon = goal.get("horizon").or(usual.horizon(), node -> node.integer(500, 200_000));
    Objectives.Defaults defaults =
        version == 1
            ? Objectives.Defaults.VERSION_1
            : Objectives.Defaults.of(horizon, goal.get("objective"), plant.step());
    return new GoalSettings(
        from,
        table != null
            ? new Value(table.last())
            : aimless ? new Value(from) : destination(goal.get("to"), plant, observe),
        ramp,
        table,
        Objectives.read(
            goal.get("objective"),
            plant,
            observe,
            moving,
            defaults.with(goal.get("settling-steps"))),
        observe,
        new Goal.Search(
            goal.get("candidates").or(usual.candidates(), node -> node.integer(1, 2000)),
            goal.get("synchronise").or(usual.synchronise(), node -> node.integer(2, 100_000)),
            horizon,
            goal.get("tolerance").or(usual.tolerance(), Node::positive)),
        goal.get("resolution")
            .checked(
                () ->
                    Continuation.DEFAULT.withResolution(
                        goal.get("resolution")
                            .or(
                                version == 1 ? VERSION_1_RESOLUTION : Maxima.RESOLUTION,
                                Node::positive))),
        goal.get("allow-untrusted").or(false, Node::bool),
        range);
  }

  private static Range range(Node range, Node goal) {
    Node table = goal.get("table");
    for (Node other :
        List.of(table, goal.get("to").isMap() ? goal.get("to").get("set-point") : table)) {
      if (other.isPresent()) {
        throw other.error("cannot stand beside 'goal.range', which leaves the targets to the host");
      }
    }
    for (String kind : List.of("shortest-transient", "dimension-below")) {
      if (goal.get("objective").entries().containsKey(kind)) {
        throw goal.get("objective")
            .error(
                "cannot be '%s' beside 'goal.range': that measure spans the regime before the switch, which may be any. Use 'fastest-settling', which also rules out a transient that leaves the target"
                    .formatted(kind));
      }
    }
    var ends = new Range(range.get("min").number(), range.get("max").number());
    if (!(ends.min() < ends.max())) {
      throw range.error("needs a min below its max");
    }
    return ends;
  }

  private static Destination destination(Node to, PlantSettings plant, String observe) {
    if (!to.isMap()) {
      if (NEAREST_COLLAPSE.matcher(Node.label(to.text())).matches()) {
        return new InWindow(
            new WindowRequest(Regime.PERIODIC, null, null, null, null, null, observe));
      }
      if (to.text().matches("(?s)\\p{L}.*")) {
        throw to.error(
            "must be a number, 'the periodic window nearest to collapse', or keys such as 'regime'"
                + " or 'set-point'");
      }
      return new Value(to.number());
    }
    if (to.get("set-point").isPresent()) {
      return equilibrium(to.allowOnly(List.of("set-point")).get("set-point"), plant);
    }
    Node near = to.get("near");
    boolean nearCollapse = !near.isPresent() || near.text().equalsIgnoreCase("collapse");
    return to.checked(
        () ->
            new InWindow(
                new WindowRequest(
                    to.get("regime").or(Regime.PERIODIC, node -> node.choice(Regime.class)),
                    to.get("period").optional(node -> node.integer(1, 1000)),
                    nearCollapse ? null : near.number(),
                    to.get("from").optional(Node::number),
                    to.get("to").optional(Node::number),
                    to.get("step").optional(Node::positive),
                    observe)));
  }

  private static Destination equilibrium(Node setPoint, PlantSettings plant) {
    if (setPoint.entries().size() != 1) {
      throw setPoint.error("must give one signal, or the parameter, and its value");
    }
    Map.Entry<String, Node> held = setPoint.entries().entrySet().iterator().next();
    if (!held.getKey().equals(plant.parameter())) {
      held.getValue().checked(() -> Names.indexOf("signal", held.getKey(), plant.signals()));
    }
    return new Equilibrium(held.getKey(), held.getValue().number());
  }

  private static Schedule table(Node table) {
    List<Schedule.Point> points =
        table.items().stream()
            .map(
                row -> {
                  if (row.items().size() != 2) {
                    throw row.error("must be a list of [time, value] pairs");
                  }
                  return new Schedule.Point(
                      row.items().get(0).nonNegative(), row.items().get(1).number());
                })
            .toList();
    return table.checked(() -> new Schedule(points));
  }
}
