package org.ngrcfmi.app.scenario;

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

/** What a scenario says of actuators, sensors and the law. Whatever is null is chosen later. */
public record ControlOptions(
    List<InputKeys> actuators,
    List<ControlSettings.Sensor> sensors,
    @Nullable Law law,
    @Nullable Double gain,
    @Nullable Boolean filter,
    double processNoise,
    boolean supervised) {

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
        actuators.entrySet().stream().map(a -> InputKeys.read(a.getKey(), a.getValue())).toList(),
        sensors(root.get("plant"), plant.signals(), signal -> 0),
        law,
        control.get("gain").optional(Node::number),
        (filter == null && law == Law.PROPORTIONAL) ? Boolean.FALSE : filter,
        control.get("process-noise").or(ControlSettings.DEFAULT_PROCESS_NOISE, Node::positive),
        control.get("supervisor").or(true, Node::bool));
  }

  /** With the limits that the plant declares, wherever the scenario gives none. */
  public ControlOptions within(PlantDefaults plant) {
    List<InputKeys> declared =
        actuators.stream()
            .map(a -> plant.isDrivable(a.name()) ? a.within(plant.declared(a.name())) : a)
            .toList();
    return new ControlOptions(declared, sensors, law, gain, filter, processNoise, supervised);
  }

  public List<String> actuatorNames() {
    return actuators.stream().map(InputKeys::name).toList();
  }

  /** Each actuator, resting where {@code resting} says unless it has a neutral value of its own. */
  public List<Actuator> actuators(ToDoubleFunction<String> resting) {
    return actuators.stream().map(a -> a.actuator(resting)).toList();
  }

  public ControlSettings settings(ToDoubleFunction<String> resting, List<Run> excitation) {
    return new ControlSettings(
        actuators(resting), excitation, sensors, law, gain, filter, processNoise, supervised);
  }

  static List<ControlSettings.Sensor> sensors(
      Node plant, List<String> signals, ToDoubleFunction<String> usualNoise) {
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
                    name,
                    (noise.isMap() ? noise.get(name) : noise)
                        .or(usualNoise.applyAsDouble(name), Node::nonNegative)))
        .toList();
  }
}
