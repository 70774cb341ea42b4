package org.ngrcfmi.app.scenario;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.Law;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.Variable;

/** What a scenario says of actuators, sensors and the law. Whatever is null is chosen later. */
public record ControlOptions(
    List<Limits> actuators,
    List<ControlSettings.Sensor> sensors,
    @Nullable Law law,
    @Nullable Double gain,
    @Nullable Boolean filter,
    double processNoise,
    boolean supervised) {

  /** An actuator whose neutral and safe values may still be open. */
  public record Limits(
      String name,
      @Nullable Double neutral,
      @Nullable Double safe,
      double min,
      double max,
      double rate) {}

  static ControlOptions read(Node root, PlantSettings plant) {
    Node control = root.get("control");
    Node declared = root.get("plant").get("actuators");
    Map<String, Node> actuators =
        declared.entries().isEmpty()
            ? Map.of(plant.parameter(), declared.get(plant.parameter()))
            : declared.entries();
    Law law = control.get("law").optional(node -> node.choice(Law.class));
    Boolean filter = control.get("filter").optional(Node::bool);
    return new ControlOptions(
        actuators.entrySet().stream().map(a -> limits(a.getKey(), a.getValue())).toList(),
        sensors(root.get("plant"), plant.signals()),
        law,
        control.get("gain").optional(Node::number),
        (filter == null && law == Law.PROPORTIONAL) ? Boolean.FALSE : filter,
        control.get("process-noise").or(ControlSettings.DEFAULT_PROCESS_NOISE, Node::positive),
        control.get("supervisor").or(true, Node::bool));
  }

  /** With the limits that the plant declares, wherever the scenario gives none. */
  public ControlOptions within(Fmu plant) {
    List<Limits> declared =
        actuators.stream()
            .map(
                a -> {
                  Variable input = plant.variable(a.name);
                  double min =
                      Double.isFinite(a.min) || input.min() <= -PlantDefaults.UNLIMITED
                          ? a.min
                          : input.min();
                  double max =
                      Double.isFinite(a.max) || input.max() >= PlantDefaults.UNLIMITED
                          ? a.max
                          : input.max();
                  return new Limits(a.name, a.neutral, a.safe, min, max, a.rate);
                })
            .toList();
    return new ControlOptions(declared, sensors, law, gain, filter, processNoise, supervised);
  }

  public List<String> actuatorNames() {
    return actuators.stream().map(Limits::name).toList();
  }

  /** Each actuator, resting where {@code resting} says unless it has a neutral value of its own. */
  public List<Actuator> actuators(ToDoubleFunction<String> resting) {
    return actuators.stream()
        .map(
            a -> {
              double neutral = a.neutral != null ? a.neutral : resting.applyAsDouble(a.name);
              return new Actuator(
                  a.name, neutral, requireNonNullElse(a.safe, neutral), a.min, a.max, a.rate);
            })
        .toList();
  }

  public ControlSettings settings(ToDoubleFunction<String> resting, List<Run> excitation) {
    return new ControlSettings(
        actuators(resting), excitation, sensors, law, gain, filter, processNoise, supervised);
  }

  private static Limits limits(String name, Node node) {
    double far = Double.POSITIVE_INFINITY;
    var limits =
        new Limits(
            name,
            node.get("neutral").optional(Node::number),
            node.get("safe").optional(Node::number),
            node.get("min").or(-far, Node::number),
            node.get("max").or(far, Node::number),
            node.get("rate").or(far, Node::positive));
    if (limits.min >= limits.max) {
      throw node.error("needs a min below its max");
    }
    return limits;
  }

  static List<ControlSettings.Sensor> sensors(Node plant, List<String> signals) {
    List<String> measured = plant.get("sensors").or(signals, PlantSettings::names);
    if (measured.isEmpty()) {
      throw plant.get("sensors").error("must name at least one signal");
    }
    measured.forEach(
        name -> plant.get("sensors").checked(() -> Names.indexOf("signal", name, signals)));
    Node noise = plant.get("noise");
    if (noise.isMap()) {
      noise.allowOnly(measured);
    }
    return measured.stream()
        .map(
            name ->
                new ControlSettings.Sensor(
                    name, (noise.isMap() ? noise.get(name) : noise).or(0.0, Node::nonNegative)))
        .toList();
  }
}
