package org.ngrcfmi.app.scenario;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.experiment.FmuPlant;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Trial;

/**
 * A scenario with {@code goal.track}, completed from its plant's model description.
 *
 * @param trialValues where the plant of the trials differs from the one that is explored
 * @param unused the keys that were given and have no effect on this kind of goal
 */
public record TrackingOptions(
    FmuPlant plant,
    TrackingProblem problem,
    TrackingSettings settings,
    int trials,
    Map<String, String> trialValues,
    List<String> unused) {
  public static final int DEFAULT_TRIALS = 50;
  public static final int MAX_TRIALS = 10_000;
  private static final int MAX_HOLD_SAMPLES = 100_000;
  private static final List<String> TRANSITION_KEYS =
      List.of(
          "plant.parameter",
          "training",
          "twin",
          "control.gain",
          "control.filter",
          "control.supervisor",
          "trials.steps",
          "trials.warm-up");

  /** {@code fmu} is the scenario's plant, opened from {@code file}. None of its code runs. */
  public static TrackingOptions read(Scenario scenario, Fmu fmu, Path file) {
    Node plant = scenario.at("plant");
    Map<String, String> held = new LinkedHashMap<>(startValues(plant.get("start-values"), fmu));
    held.putAll(startValues(plant.get("inputs"), fmu));
    FmuPlant stepped = PlantSettings.stepped(plant, file.toString()).withStartValues(held);
    plant.get("fmu").checked(() -> stepped.instance(fmu).requireBinary());
    var defaults = new PlantDefaults(stepped, fmu);
    Node law = scenario.at("control", "law");
    if (law.isPresent() && !law.text().equals("predictive")) {
      throw law.error("must be 'predictive' with 'goal.track', or be left out");
    }
    return new TrackingOptions(
        stepped,
        new ProblemReader(scenario, fmu, defaults).read(),
        settings(scenario, fmu, defaults),
        trials(scenario),
        startValues(scenario.at("trials").get("start-values"), fmu),
        TRANSITION_KEYS.stream().filter(key -> scenario.has(key)).toList());
  }

  public static int trials(Scenario scenario) {
    return scenario.at("trials").get("count").or(DEFAULT_TRIALS, n -> n.integer(1, MAX_TRIALS));
  }

  /** The keys that only a scenario with {@code goal.track} may have. */
  static List<String> ownKeys() {
    return Stream.concat(
            Stream.of("plant.disturbances", "goal.keep", "trials.hold"),
            Arrays.stream(Setting.values())
                .filter(setting -> setting != Setting.PROCESS_NOISE)
                .map(setting -> "control." + setting.label()))
        .toList();
  }

  /** The scenario with all that was taken from the plant, or found by stepping it, written out. */
  public Scenario spelledOut(Scenario scenario, Plant.@Nullable Conditions found) {
    Scenario full =
        scenario
            .with(List.of("plant", "signals"), list(problem.signals().stream()), "the plant")
            .with(
                List.of("plant", "sensors"),
                list(problem.sensors().stream().map(s -> s.signal())),
                "the plant")
            .with(List.of("trials", "count"), "" + trials, "the default");
    for (Actuator actuator : problem.actuators()) {
      full =
          full.with(
                  List.of("plant", "actuators", actuator.name(), "min"),
                  Numbers.exact(actuator.min()),
                  "the plant")
              .with(
                  List.of("plant", "actuators", actuator.name(), "max"),
                  Numbers.exact(actuator.max()),
                  "the plant");
    }
    if (found != null) {
      full = full.with(List.of("plant", "step"), Numbers.plain(found.step()), "the plant");
    }
    return found == null || found.subSteps() == 1
        ? full
        : full.with(List.of("plant", "sub-steps"), "" + found.subSteps(), "the plant");
  }

  private static String list(Stream<String> names) {
    return names.map(Scenario::quoted).collect(joining(", ", "[", "]"));
  }

  private static TrackingSettings settings(Scenario scenario, Fmu fmu, PlantDefaults defaults) {
    Node plant = scenario.at("plant");
    Node trials = scenario.at("trials");
    TrackingSettings.Stepping usual = defaults.stepping();
    Double step = plant.get("step").optional(Node::positive);
    Integer subSteps = plant.get("sub-steps").optional(node -> node.integer(1, 100_000));
    Double hold = trials.get("hold").optional(Node::positive);
    if (hold != null && step != null && hold / step > MAX_HOLD_SAMPLES) {
      throw trials.get("hold").error("is longer than the limit of 100,000 steps");
    }
    Node vary = trials.get("vary");
    List<Parameter> named =
        PlantSettings.names(vary).stream()
            .map(name -> vary.checked(() -> defaults.parameter(name)))
            .toList();
    List<Band> startRanges = new ArrayList<>();
    trials
        .get("start-ranges")
        .entries()
        .forEach((name, node) -> startRanges.add(startRange(fmu, name, node)));
    return new TrackingSettings(
        new TrackingSettings.Stepping(
            step, usual.grid(), subSteps != null ? subSteps : usual.subSteps()),
        tuning(scenario.at("control")),
        vary.isPresent() ? named : defaults.parameters(),
        !vary.isPresent(),
        startRanges,
        masters(scenario),
        hold,
        scenario.seed());
  }

  private static Band startRange(Fmu fmu, String name, Node node) {
    Range range = Range.read(node);
    node.checked(() -> fmu.instance().start(name, 0.5));
    return new Band(name, range.min(), Math.max(range.max(), Math.nextUp(range.min())));
  }

  private static Tuning tuning(Node control) {
    Tuning tuning = Tuning.USUAL;
    for (Setting setting : Setting.values()) {
      Node node = control.get(setting.label());
      if (node.isPresent()) {
        tuning = tuning.with(node.checked(() -> Tuning.USUAL.with(setting, node.number())));
      }
    }
    return tuning;
  }

  /** Both orders, unless the scenario names one or fixes the delay. */
  private static List<Trial.Master> masters(Scenario scenario) {
    if (!scenario.has("trials.order") && !scenario.has("control.output-delay")) {
      return TrackingSettings.DEFAULT.masters();
    }
    TrialSettings given = scenario.trials();
    return List.of(new Trial.Master(given.order() == Order.JACOBI, given.outputDelay() == 1));
  }

  private static Map<String, String> startValues(Node values, Fmu fmu) {
    values
        .entries()
        .forEach((name, node) -> node.checked(() -> fmu.instance().start(name, node.text())));
    return values.each(Node::text);
  }
}
