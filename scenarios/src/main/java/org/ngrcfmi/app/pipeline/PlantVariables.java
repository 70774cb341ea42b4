package org.ngrcfmi.app.pipeline;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.trial.Plant;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.track.trial.Parameter;

/** Holds a scenario against its plant's model description. None of the plant's code runs. */
public final class PlantVariables {
  private static final int MAX_VARIED = 16;

  private final Fmu fmu;
  private final Scenario scenario;
  private final PlantSettings settings;

  PlantVariables(Fmu fmu, Scenario scenario) {
    this.fmu = fmu;
    this.scenario = scenario;
    settings = scenario.plant();
  }

  InterfaceType interfaceType() {
    InterfaceType asked = settings.interfaceType();
    return asked != null ? asked : fmu.description().preferredInterface();
  }

  /** Refuses every name that the plant lacks or that cannot be used so, with its line. */
  void check(Plant plant) {
    scenario.at("plant", "signals").items().forEach(n -> require(n, () -> numeric(n.text())));
    entries("plant", "fails-when").forEach((name, n) -> require(n, () -> numeric(name)));
    entries("plant", "actuators").forEach((name, n) -> require(n, () -> drivable(name)));
    entries("plant", "inputs").forEach((name, n) -> require(n, () -> settable(name, n.text())));
    require(scenario.at("plant", "parameter"), () -> settable(settings.parameter(), "0"));
    for (String section : List.of("plant", "trials")) {
      entries(section, "start-values")
          .forEach((name, n) -> require(n, () -> settable(name, n.text())));
    }
    for (String section : List.of("training", "trials")) {
      entries(section, "start-ranges")
          .forEach((name, n) -> require(n, () -> settable(name, "0.5")));
    }
    varied(plant);
    require(scenario.at("plant", "fmu"), () -> plant.instance(fmu, Map.of()).requireBinary());
  }

  /** Refuses a controller that would have to move a fixed parameter. */
  void checkActuators() {
    if (entries("plant", "actuators").isEmpty() && !isSwitchable()) {
      throw scenario
          .at("plant", "parameter")
          .error(
              "is fixed during a run, so the controller cannot command it; name the plant's inputs"
                  + " under 'plant.actuators'");
    }
  }

  /**
   * The parameters that margins are found for: those of {@code trials.vary}, or the model's own.
   */
  List<Parameter> varied(Plant plant) {
    Map<String, String> start = new LinkedHashMap<>(settings.startValues());
    start.putAll(scenario.trials().startValues());
    var defaults = new PlantDefaults(settings.stepped(plant.file()).withStartValues(start), fmu);
    Node vary = scenario.at("trials").get("vary");
    if (vary.isPresent()) {
      return PlantSettings.names(vary).stream()
          .map(name -> vary.checked(() -> defaults.unconfined(name)))
          .toList();
    }
    return defaults.parameters().stream()
        .map(Parameter::name)
        .filter(
            name ->
                !settings.twinInputs().contains(name)
                    && !scenario.control().actuatorNames().contains(name)
                    && !scenario.trials().startRanges().containsKey(name))
        .limit(MAX_VARIED)
        .map(defaults::unconfined)
        .toList();
  }

  boolean isSwitchable() {
    return fmu.variable(settings.parameter()).isDrivable();
  }

  /** Where an input rests if nothing drives it. */
  double startValue(String input) {
    String given = fmu.byElement(settings.startValues()).get(input);
    if (given != null) {
      return scenario.at("plant", "start-values", input).number();
    }
    return fmu.variable(input).start() instanceof Number start ? start.doubleValue() : 0;
  }

  /** The unit and description of each variable that a controller or a report shows. */
  Map<String, ControllerFmu.Label> labels() {
    return labels(
        fmu,
        Stream.of(settings.signals(), settings.twinInputs(), scenario.control().actuatorNames())
            .flatMap(List::stream)
            .toList());
  }

  public static Map<String, ControllerFmu.Label> labels(Fmu fmu, List<String> names) {
    Map<String, ControllerFmu.Label> labels = new HashMap<>();
    for (String name : names) {
      Variable variable = fmu.variable(name);
      labels.put(name, new ControllerFmu.Label(variable.unit(), variable.description()));
    }
    return labels;
  }

  Map<String, Object> typed(Map<String, String> written) {
    return typed(fmu, written);
  }

  /** Start values, each in its variable's own type. */
  public static Map<String, Object> typed(Fmu fmu, Map<String, String> written) {
    Map<String, Object> values = new LinkedHashMap<>();
    fmu.byElement(written)
        .forEach((name, text) -> values.put(name, typed(fmu.variable(name), text.strip())));
    return values;
  }

  private static Object typed(Variable variable, String text) {
    return switch (variable.type()) {
      case STRING -> text;
      case BOOLEAN -> text.equalsIgnoreCase("true") || text.equals("1");
      default -> {
        Number item = variable.items().get(text);
        yield item != null ? item : Double.valueOf(text);
      }
    };
  }

  private Map<String, Node> entries(String section, String key) {
    return scenario.at(section, key).entries();
  }

  private Variable numeric(String name) {
    Variable variable = fmu.variable(name);
    if (variable.type() == Variable.Type.STRING) {
      throw new InvalidInputException("'" + name + "' is a string, where a number is needed");
    }
    return variable;
  }

  private Variable drivable(String name) {
    Variable variable = fmu.variable(name);
    if (!variable.isDrivable() || variable.type() != Variable.Type.REAL) {
      throw new InvalidInputException(
          "'%s' cannot be an actuator: it is not a real input or tunable parameter of %s"
              .formatted(name, fmu.name()));
    }
    return variable;
  }

  private Object settable(String name, String value) {
    return fmu.instance().start(name, value);
  }

  private static void require(Node place, Supplier<Object> check) {
    place.checked(check);
  }
}
