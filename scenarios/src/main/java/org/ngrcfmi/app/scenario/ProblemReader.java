package org.ngrcfmi.app.scenario;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.Variable;

/**
 * Reads what a set-point controller is to do, with the plant's own variables where keys are left
 * out.
 */
final class ProblemReader {
  private static final double FAR = Double.POSITIVE_INFINITY;

  private final Node plant;
  private final Node goal;
  private final Fmu fmu;
  private final PlantDefaults defaults;

  ProblemReader(Scenario scenario, Fmu fmu, PlantDefaults defaults) {
    plant = scenario.at("plant");
    goal = scenario.at("goal");
    this.fmu = fmu;
    this.defaults = defaults;
  }

  /** The range of each set point. This needs no plant. */
  static List<Band> track(Node goal) {
    goal.entries()
        .forEach(
            (key, node) -> {
              if (node.isPresent() && !key.equals("track") && !key.equals("keep")) {
                throw node.error("belongs to a transition, and cannot stand beside 'goal.track'");
              }
            });
    List<Band> ranges = bands(goal.get("track"), (name, node) -> range(name, node, true));
    if (ranges.isEmpty()) {
      throw goal.get("track")
          .error("must name a signal and its range, such as {T: {min: 320, max: 365}}");
    }
    return ranges;
  }

  TrackingProblem read() {
    List<Band> track = track(goal);
    List<Band> keep = bands(goal.get("keep"), (name, node) -> range(name, node, false));
    List<Band> safe =
        bands(
            plant.get("fails-when"),
            (name, node) -> {
              Range bound = PlantSettings.bound(node);
              return new Band(name, bound.min(), bound.max());
            });
    for (Node named : List.of(goal.get("track"), goal.get("keep"), plant.get("fails-when"))) {
      named.entries().forEach((name, node) -> node.checked(() -> signal(name)));
    }
    plant.get("signals").items().forEach(node -> node.checked(() -> signal(node.text())));
    plant.get("sensors").items().forEach(node -> node.checked(() -> signal(node.text())));
    List<String> shown =
        with(plant.get("signals").or(defaults.outputs(), PlantSettings::names), track);
    List<String> sensed = plant.get("sensors").or(shown, PlantSettings::names);
    List<String> signals =
        with(with(Stream.concat(shown.stream(), sensed.stream()).toList(), keep), safe);
    if (signals.size() > TrackingProblem.MAX_SIGNALS) {
      throw new InvalidInputException(
          "there are %s signals, and the limit is %s; name those that matter under plant.signals"
              .formatted(signals.size(), TrackingProblem.MAX_SIGNALS));
    }
    List<TrackingProblem.Disturbance> disturbances =
        bands(plant.get("disturbances"), this::limits).stream()
            .map(range -> new TrackingProblem.Disturbance(range, defaults.resting(range)))
            .toList();
    List<Actuator> actuators = actuators();
    return goal.get("track")
        .checked(
            () ->
                new TrackingProblem(
                    signals,
                    ControlOptions.sensors(plant, sensed),
                    actuators,
                    disturbances,
                    track,
                    keep,
                    safe));
  }

  private List<Actuator> actuators() {
    Node declared = plant.get("actuators");
    List<String> names =
        !declared.entries().isEmpty()
            ? List.copyOf(declared.entries().keySet())
            : defaults.inputs().stream()
                .filter(name -> !plant.get("disturbances").entries().containsKey(name))
                .filter(name -> !plant.get("inputs").entries().containsKey(name))
                .toList();
    if (names.isEmpty()) {
      throw new InvalidInputException(
          fmu.name()
              + " has no real input to command; add one, or name a tunable parameter with --actuator");
    }
    if (names.size() > TrackingProblem.MAX_INPUTS) {
      throw new InvalidInputException(
          "there are %s actuators, and the limit is %s; name those to command with --actuator"
              .formatted(names.size(), TrackingProblem.MAX_INPUTS));
    }
    return names.stream().map(name -> actuator(name, declared.get(name))).toList();
  }

  private Actuator actuator(String name, Node node) {
    Band range = node.isPresent() ? node.checked(() -> limits(name, node)) : limits(name, node);
    double neutral = node.get("neutral").or(defaults.resting(range), Node::number);
    double safe = node.get("safe").or(neutral, Node::number);
    double rate = node.get("rate").or(FAR, Node::positive);
    return node.checked(() -> new Actuator(name, neutral, safe, range.min(), range.max(), rate));
  }

  private Band limits(String name, Node node) {
    if (node.isList()) {
      return defaults.limits(name, Range.read(node).min(), Range.read(node).max());
    }
    return defaults.limits(
        name, node.get("min").optional(Node::number), node.get("max").optional(Node::number));
  }

  private Variable signal(String name) {
    Variable variable = fmu.variable(name);
    if (variable.type() == Variable.Type.STRING) {
      throw new InvalidInputException("'" + name + "' is a string, where a number is needed");
    }
    if (variable.isDrivable() || variable.causality() == Variable.Causality.PARAMETER) {
      throw new InvalidInputException(
          "'%s' is an input or a parameter of %s, where a signal is needed"
              .formatted(name, fmu.name()));
    }
    return variable;
  }

  private static Band range(String name, Node node, boolean closed) {
    if (node.isList()) {
      Range range = Range.read(node);
      return new Band(name, range.min(), range.max());
    }
    if (!node.isMap() || node.entries().isEmpty()) {
      throw node.error("must be a range such as {min: 1, max: 2}");
    }
    return closed
        ? new Band(name, node.get("min").number(), node.get("max").number())
        : new Band(
            name, node.get("min").or(-FAR, Node::number), node.get("max").or(FAR, Node::number));
  }

  private static List<Band> bands(Node map, BiFunction<String, Node, Band> reader) {
    return map.entries().entrySet().stream()
        .map(
            entry -> entry.getValue().checked(() -> reader.apply(entry.getKey(), entry.getValue())))
        .toList();
  }

  private static List<String> with(List<String> names, List<Band> bands) {
    return Stream.concat(names.stream(), bands.stream().map(Band::name)).distinct().toList();
  }
}
