package org.ngrcfmi.app.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Trial;

/**
 * A scenario with {@code goal.track}, completed from what its plant says of itself.
 *
 * @param budget the plant's steps after which design stops searching
 */
@SuppressWarnings("deprecation")
public record TrackingOptions(
    TrackingProblem problem, TrackingSettings settings, int trials, long budget) {
  private static final int DEFAULT_TRIALS = 50;
  private static final int MAX_TRIALS = 10_000;

  /** The keys that a transition may not have. */
  static final List<String> OWN_KEYS =
      Stream.concat(
              Stream.of(
                  "plant.recordings",
                  "plant.time",
                  "plant.time-unit",
                  "plant.date-order",
                  "plant.sheet",
                  "plant.disturbances",
                  "plant.loads",
                  "trials.baseline",
                  "goal.preview",
                  "control.budget",
                  "control.max-sensitivity",
                  "control.applied-inputs",
                  "control.sensor-timeout",
                  "trials.hold"),
              Arrays.stream(Setting.values())
                  .filter(setting -> setting != Setting.PROCESS_NOISE)
                  .map(setting -> "control." + setting.label()))
          .toList();

  /** The keys that have no effect on it. */
  public static final List<String> TRANSITION_KEYS =
      List.of(
          "plant.parameter",
          "training",
          "twin",
          "control.gain",
          "control.filter",
          "control.supervisor",
          "trials.steps",
          "trials.warm-up");

  public static TrackingOptions read(Scenario scenario, PlantVariables variables) {
    Node law = scenario.at("control", "law");
    if (law.isPresent() && !law.text().equals("predictive")) {
      throw law.error("must be 'predictive' with 'goal.track', or be left out");
    }
    return new TrackingOptions(
        new ProblemReader(scenario, variables, scenario.duty(note -> {})).read(),
        settings(scenario, variables),
        trials(scenario),
        scenario
            .at("control", "budget")
            .or(Long.MAX_VALUE, node -> (long) node.integer(1, Integer.MAX_VALUE)));
  }

  public static int trials(Scenario scenario) {
    return scenario.at("trials").get("count").or(DEFAULT_TRIALS, n -> n.integer(1, MAX_TRIALS));
  }

  /** The scenario with all that was taken from the plant, or found by stepping it, written out. */
  public Scenario spelledOut(Scenario scenario, Plant.@Nullable Conditions found) {
    String origin = "the plant";
    Scenario full =
        scenario
            .set(origin, problem.signals(), "plant", "signals")
            .set(
                origin,
                problem.sensors().stream().map(s -> s.signal()).toList(),
                "plant",
                "sensors")
            .set(origin, trials, "trials", "count");
    for (int j = 0; j < problem.driven().size(); j++) {
      Band range = problem.driven().get(j);
      String role =
          j < problem.actuators().size()
              ? "actuators"
              : j < problem.inputs().size() ? "disturbances" : "loads";
      full =
          full.set(origin, range.min(), "plant", role, range.name(), "min")
              .set(origin, range.max(), "plant", role, range.name(), "max");
    }
    if (found != null) {
      full =
          full.set(origin, Numbers.plain(found.step()), "plant", "step")
              .given(origin, found.subSteps() > 1 ? found.subSteps() : null, "plant", "sub-steps");
    }
    return full;
  }

  private static TrackingSettings settings(Scenario scenario, PlantVariables variables) {
    TrackingSettings defaults = variables.settings();
    Node plant = scenario.at("plant");
    Node trials = scenario.at("trials");
    TrackingSettings.Stepping usual = defaults.stepping();
    Double step = plant.get("step").optional(Node::positive);
    Integer subSteps = plant.get("sub-steps").optional(node -> node.integer(1, 100_000));
    Double hold = trials.get("hold").optional(Node::positive);
    if (hold != null && step != null && hold / step > Campaign.MAX_HOLD) {
      throw trials.get("hold").error("is longer than the limit of 100,000 steps");
    }
    Node vary = trials.get("vary");
    List<Parameter> named =
        PlantSettings.names(vary).stream()
            .map(name -> vary.checked(() -> variables.parameter(name)))
            .toList();
    List<Band> startRanges = new ArrayList<>();
    trials
        .get("start-ranges")
        .entries()
        .forEach((name, node) -> startRanges.add(startRange(name, node)));
    return new TrackingSettings(
        new TrackingSettings.Stepping(
            step, usual.grid(), subSteps != null ? subSteps : usual.subSteps()),
        tuning(scenario.at("control")),
        vary.isPresent() ? named : defaults.parameters(),
        !vary.isPresent() && defaults.screened(),
        startRanges,
        masters(scenario),
        hold,
        scenario.seed());
  }

  private static Band startRange(String name, Node node) {
    Range range = Range.read(node);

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
}
