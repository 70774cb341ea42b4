package org.ngrcfmi.app.scenario;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.experiment.FmuPlant;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Parameter;

/** Holds a scenario against its plant's model description. None of the plant's code runs. */
public final class FmuVariables implements PlantVariables {
  private final Scenario scenario;
  private final Fmu fmu;
  private final FmuPlant plant;
  private final PlantDefaults defaults;

  /**
   * Refuses, with its line, each start value that cannot be set. {@code fmu} is the opened {@code
   * file}.
   */
  public FmuVariables(Scenario scenario, Fmu fmu, Path file) {
    this.scenario = scenario;
    this.fmu = fmu;
    for (String key : List.of("plant.inputs", "plant.start-values", "trials.start-values")) {
      require(key, (name, node) -> fmu.instance().start(name, node.text()));
    }
    for (String key : List.of("training.start-ranges", "trials.start-ranges")) {
      require(key, (name, node) -> fmu.instance().start(name, 0.5));
    }
    plant =
        PlantSettings.stepped(scenario.at("plant"), file.toString())
            .withMoreStartValues(scenario.at("plant", "inputs").each(Node::text));
    scenario.at("plant", "fmu").checked(() -> plant.instance(fmu).requireBinary());
    defaults = new PlantDefaults(plant, fmu);
  }

  /** Refuses each name of a transition that the plant lacks or that cannot be used so. */
  public void requireTransition() {
    scenario.at("plant", "signals").items().forEach(n -> n.checked(() -> numeric(n.text())));
    require("plant.fails-when", (name, node) -> numeric(name));
    require(
        "plant.actuators",
        (name, node) -> {
          if (type(name) != Levels.Type.REAL) {
            throw new InvalidInputException(
                "'" + name + "' is not a real input or tunable parameter, as a transition needs");
          }
          return defaults.declared(name);
        });
    Node parameter = scenario.at("plant", "parameter");
    parameter.checked(() -> fmu.instance().start(parameter.text(), 0));
  }

  /** How the plant is run, with its held inputs among the start values. */
  public FmuPlant plant() {
    return plant;
  }

  /** Where the plant of the trials differs from the one that is explored. */
  public Map<String, String> trialValues() {
    return scenario.at("trials", "start-values").each(Node::text);
  }

  public PlantDefaults defaults() {
    return defaults;
  }

  public boolean isModelExchange() {
    return plant.interfaceOf(fmu) == InterfaceType.MODEL_EXCHANGE;
  }

  /** The start values of the trials' plant, each in its variable's own type. */
  public Map<String, Object> typedStart() {
    Map<String, Object> values = new LinkedHashMap<>();
    fmu.byElement(plant.withMoreStartValues(trialValues()).startValues())
        .forEach((name, text) -> values.put(name, typed(fmu.variable(name), text.strip())));
    return values;
  }

  @Override
  public String name() {
    return fmu.name();
  }

  @Override
  public List<String> outputs() {
    return defaults.outputs();
  }

  @Override
  public List<String> inputs() {
    return defaults.inputs();
  }

  @Override
  public List<String> stagedInputs() {
    return defaults.stagedInputs();
  }

  @Override
  public Levels.Type type(String input) {
    return switch (fmu.variable(input).type()) {
      case BOOLEAN -> Levels.Type.BOOLEAN;
      case INTEGER -> Levels.Type.INTEGER;
      default -> Levels.Type.REAL;
    };
  }

  @Override
  public boolean isInput(String name) {
    return defaults.isDrivable(name)
        || fmu.variable(name).causality() == Variable.Causality.PARAMETER;
  }

  @Override
  public void requireSignal(String name) {
    Variable variable = numeric(name);
    if (variable.isDrivable() || variable.causality() == Variable.Causality.PARAMETER) {
      throw new InvalidInputException(
          "'%s' is an input or a parameter of %s, where a signal is needed"
              .formatted(name, fmu.name()));
    }
  }

  @Override
  public Band limits(String input, @Nullable Double min, @Nullable Double max) {
    return defaults.limits(input, min, max);
  }

  @Override
  public double resting(Band range) {
    return defaults.resting(range);
  }

  @Override
  public double noise(String signal) {
    return 0;
  }

  @Override
  public Parameter parameter(String name) {
    return defaults.parameter(name);
  }

  @Override
  public TrackingSettings settings() {
    return defaults.settings();
  }

  @Override
  public ControllerFmu.Label label(String name) {
    return new ControllerFmu.Label(fmu.variable(name).unit(), fmu.variable(name).description());
  }

  private void require(String key, BiFunction<String, Node, Object> check) {
    scenario
        .at(key.split("\\."))
        .entries()
        .forEach((name, node) -> node.checked(() -> check.apply(name, node)));
  }

  private Variable numeric(String name) {
    Variable variable = fmu.variable(name);
    if (variable.type() == Variable.Type.STRING) {
      throw new InvalidInputException("'" + name + "' is a string, where a number is needed");
    }
    return variable;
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
}
