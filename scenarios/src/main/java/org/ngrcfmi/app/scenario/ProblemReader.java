package org.ngrcfmi.app.scenario;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.export.ControllerFmu;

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
  private final OperationReader operation;
  private final List<Levels> levels = new ArrayList<>();

  ProblemReader(Scenario scenario, PlantVariables variables, @Nullable Duty duty) {
    plant = scenario.at("plant");
    goal = scenario.at("goal");
    control = scenario.at("control");
    this.variables = variables;
    operation = new OperationReader(plant, goal, variables, duty);
  }

  private List<Band> track() {
    goal.entries()
        .forEach(
            (key, node) -> {
              if (node.isPresent()
                  && !List.of("track", "keep", "minimise", "preview", "duty", "allow-untrusted")
                      .contains(key)) {
                throw node.error(
                    "belongs to a transition, and cannot stand beside 'goal.track' or 'goal.keep'");
              }
            });
    List<Band> ranges = bands(goal.get("track"), (name, node) -> range(name, node, true));
    if (ranges.isEmpty() && goal.get("track").isPresent()) {
      throw goal.get("track")
          .error("must name a signal and its range, such as {T: {min: 320, max: 365}}");
    }
    return ranges;
  }

  TrackingProblem read() {
    operation.check();
    List<Band> track = track();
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
    List<String> weather =
        plant.get("disturbances").entries().entrySet().stream()
            .filter(one -> !one.getValue().checked(() -> variables.isInput(one.getKey())))
            .map(Map.Entry::getKey)
            .toList();
    List<Actuator> actuators = actuators();
    List<String> costs =
        PlantSettings.names(goal.get("minimise")).stream()
            .filter(name -> actuators.stream().noneMatch(a -> a.name().equals(name)))
            .map(name -> goal.get("minimise").checked(() -> signal(name)))
            .toList();
    List<String> outputs =
        variables.outputs().stream().filter(name -> !weather.contains(name)).toList();
    List<String> shown =
        with(
            plant.get("signals").or(outputs, PlantSettings::names), track.isEmpty() ? keep : track);
    List<String> sensed = plant.get("sensors").or(shown, PlantSettings::names);
    List<String> signals =
        with(with(Stream.of(shown, sensed, costs).flatMap(List::stream).toList(), keep), failure);
    if (signals.size() > TrackingProblem.MAX_SIGNALS) {
      throw new InvalidInputException(
          "there are %s signals, and the limit is %s; name those that matter under plant.signals"
              .formatted(signals.size(), TrackingProblem.MAX_SIGNALS));
    }
    List<TrackingProblem.Disturbance> disturbances =
        Stream.concat(
                plant.get("disturbances").entries().keySet().stream(),
                operation.dutyInputs().stream())
            .distinct()
            .map(
                name ->
                    varying(
                        InputKeys.read(name, plant.get("disturbances").get(name)),
                        plant.get("disturbances").get(name),
                        weather.contains(name)))
            .map(range -> new TrackingProblem.Disturbance(range, variables.resting(range)))
            .toList();
    Operation run = operation.read(levels, weather);
    Service service = service();
    List<TrackingProblem.Load> loads = loads();
    List<Requirement> requirements = requirements();
    return goal.get(track.isEmpty() ? keep.isEmpty() ? "minimise" : "keep" : "track")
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
                    .operation(run)
                    .build());
  }

  private List<TrackingProblem.Load> loads() {
    return plant.get("loads").entries().entrySet().stream()
        .map(
            entry -> {
              InputKeys keys = InputKeys.read(entry.getKey(), entry.getValue());
              Band range = varying(keys, entry.getValue(), false);
              return new TrackingProblem.Load(range, variables.resting(range), keys.rate());
            })
        .toList();
  }

  /**
   * The range of a disturbance or a load. An end that is left out is the duty's, or else the
   * plant's own.
   */
  private Band varying(InputKeys keys, Node node, boolean weather) {
    Optional<Spread> seen = operation.spread(keys.name()).filter(spread -> spread.width() > 0);
    Double min = keys.min() != null ? keys.min() : seen.map(Spread::min).orElse(null);
    Double max = keys.max() != null ? keys.max() : seen.map(Spread::max).orElse(null);
    return node.checked(
        () -> {
          if (variables.type(keys.name()) != Levels.Type.REAL) {
            throw new InvalidInputException(
                "'" + keys.name() + "' is not a real number, as a disturbance or a load must be");
          }
          // The range of a plant's own weather is measured before anything depends on it.
          return weather
              ? new Band(
                  keys.name(),
                  requireNonNullElse(min, -PlantDefaults.UNLIMITED),
                  requireNonNullElse(max, PlantDefaults.UNLIMITED))
              : variables.limits(keys.name(), min, max);
        });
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
            : Stream.of(variables.inputs(), variables.stagedInputs())
                .map(inputs -> inputs.stream().filter(this::isFree).toList())
                .filter(free -> !free.isEmpty())
                .findFirst()
                .orElse(List.of());
    if (names.isEmpty()) {
      throw new InvalidInputException(
          variables.name()
              + " has no input to command; add one, or name a tunable parameter with --actuator");
    }
    if (names.size() > TrackingProblem.MAX_INPUTS) {
      throw new InvalidInputException(
          "there are %s actuators, and the limit is %s; name those to command with --actuator"
              .formatted(names.size(), TrackingProblem.MAX_INPUTS));
    }
    return names.stream().map(name -> actuator(name, declared.get(name))).toList();
  }

  private boolean isFree(String input) {
    return !operation.dutyInputs().contains(input)
        && Stream.of("disturbances", "loads", "inputs")
            .noneMatch(role -> plant.get(role).entries().containsKey(input));
  }

  private Actuator actuator(String name, Node node) {
    InputKeys keys = InputKeys.read(name, node);
    Levels staged = node.checked(() -> operation.levels(keys, node)).orElse(null);
    if (staged != null) {
      levels.add(staged);
      Band ends =
          variables.limits(
              name, Collections.min(staged.values()), Collections.max(staged.values()));
      return node.checked(
          () ->
              new InputKeys(name, ends.min(), ends.max(), keys.rate(), keys.neutral(), keys.safe())
                  .actuator(input -> staged.nearest(variables.resting(ends))));
    }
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

  /**
   * A set point's range if {@code closed}, and else a band. An end that is left out is the duty's.
   */
  private Band range(String name, Node node, boolean closed) {
    if (node.isList()) {
      Range range = Range.read(node);
      return new Band(name, range.min(), range.max());
    }
    Optional<Double> low =
        operation
            .spread(closed ? ControllerFmu.setPoint(name) : Operation.Kind.MIN.of(name))
            .map(Spread::min);
    Optional<Double> high =
        operation
            .spread(closed ? ControllerFmu.setPoint(name) : Operation.Kind.MAX.of(name))
            .map(Spread::max);
    if ((node.isPresent() && !node.isMap())
        || (node.entries().isEmpty() && low.isEmpty() && high.isEmpty())) {
      throw node.error("must be a range such as {min: 1, max: 2}");
    }
    return closed && low.isEmpty()
        ? new Band(name, node.get("min").number(), node.get("max").number())
        : new Band(
            name,
            node.get("min").or(low.orElse(-FAR), Node::number),
            node.get("max").or(high.orElse(FAR), Node::number));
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
