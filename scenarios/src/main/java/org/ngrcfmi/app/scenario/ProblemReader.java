package org.ngrcfmi.app.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;

/**
 * Reads what a set-point controller is to do, with the plant's own variables where keys are left
 * out.
 */
final class ProblemReader {
  private static final double FAR = Double.POSITIVE_INFINITY;

  private final Node plant;
  private final Node goal;
  private final Node control;
  private final PlantVariables variables;

  ProblemReader(Scenario scenario, PlantVariables variables) {
    plant = scenario.at("plant");
    goal = scenario.at("goal");
    control = scenario.at("control");
    this.variables = variables;
  }

  private static List<Band> track(Node goal) {
    goal.entries()
        .forEach(
            (key, node) -> {
              if (node.isPresent() && !List.of("track", "keep", "allow-untrusted").contains(key)) {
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
    List<Band> failure =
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
        with(plant.get("signals").or(variables.outputs(), PlantSettings::names), track);
    List<String> sensed = plant.get("sensors").or(shown, PlantSettings::names);
    List<String> signals =
        with(with(Stream.concat(shown.stream(), sensed.stream()).toList(), keep), failure);
    if (signals.size() > TrackingProblem.MAX_SIGNALS) {
      throw new InvalidInputException(
          "there are %s signals, and the limit is %s; name those that matter under plant.signals"
              .formatted(signals.size(), TrackingProblem.MAX_SIGNALS));
    }
    List<TrackingProblem.Disturbance> disturbances =
        bands(plant.get("disturbances"), (name, node) -> limits(InputKeys.read(name, node)))
            .stream()
            .map(range -> new TrackingProblem.Disturbance(range, variables.resting(range)))
            .toList();
    List<Actuator> actuators = actuators();
    Service service = service();
    List<TrackingProblem.Load> loads = loads();
    List<Requirement> requirements = requirements();
    return goal.get("track")
        .checked(
            () ->
                TrackingProblem.builder()
                    .signals(signals)
                    .sensors(ControlOptions.sensors(plant, sensed, variables::noise))
                    .actuators(actuators)
                    .disturbances(disturbances)
                    .track(track)
                    .keep(keep)
                    .failureBounds(failure)
                    .service(service)
                    .loads(loads)
                    .requirements(requirements)
                    .build());
  }

  private List<TrackingProblem.Load> loads() {
    return plant.get("loads").entries().entrySet().stream()
        .map(
            entry -> {
              InputKeys keys = InputKeys.read(entry.getKey(), entry.getValue());
              Band range = entry.getValue().checked(() -> limits(keys));
              return new TrackingProblem.Load(range, variables.resting(range), keys.rate());
            })
        .toList();
  }

  private List<Requirement> requirements() {
    List<Requirement> stated = new ArrayList<>();
    for (Requirement.Kind kind : Requirement.Kind.values()) {
      (kind == Requirement.Kind.TRAVEL ? plant.get("actuators") : goal.get("track"))
          .entries()
          .forEach(
              (name, keys) -> {
                if (keys.isMap() && keys.get(kind.label()).isPresent()) {
                  Node limit = keys.get(kind.label());
                  stated.add(limit.checked(() -> new Requirement(kind, name, limit.number())));
                }
              });
    }
    return stated;
  }

  private Service service() {
    Node most = control.get("max-sensitivity");
    boolean told = control.get("applied-inputs").or(false, Node::bool);
    Double timeout = control.get("sensor-timeout").optional(Node::nonNegative);
    return most.checked(
        () -> new Service(most.or(Service.DEFAULT.maxSensitivity(), Node::number), told, timeout));
  }

  private List<Actuator> actuators() {
    Node declared = plant.get("actuators");
    List<String> names =
        !declared.entries().isEmpty()
            ? List.copyOf(declared.entries().keySet())
            : variables.inputs().stream()
                .filter(
                    name ->
                        Stream.of("disturbances", "loads", "inputs")
                            .noneMatch(role -> plant.get(role).entries().containsKey(name)))
                .toList();
    if (names.isEmpty()) {
      throw new InvalidInputException(
          variables.name()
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
    InputKeys keys = InputKeys.read(name, node);
    Band range = node.isPresent() ? node.checked(() -> limits(keys)) : limits(keys);
    return node.checked(() -> keys.within(range).actuator(input -> variables.resting(range)));
  }

  private Band limits(InputKeys keys) {
    return variables.limits(keys.name(), keys.min(), keys.max());
  }

  private String signal(String name) {
    variables.requireSignal(name);
    return name;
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
