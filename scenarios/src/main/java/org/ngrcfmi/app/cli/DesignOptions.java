package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.ControlOptions;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Handover;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.RecordingFiles;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.twin.Twin;
import picocli.CommandLine.Option;

/** How {@code plan} and {@code export} learn of the actuators: from flags, or from a scenario. */
final class DesignOptions {
  /** What a controller can do and see, and what it takes over from the plant. */
  record Equipment(ControlSettings settings, Handover handover) {}

  @Option(
      names = "--scenario",
      paramLabel = "SCENARIO",
      description = "Takes the goal, actuators, sensors and law from this scenario.")
  private @Nullable String file;

  @Option(
      names = "--actuator",
      paramLabel = "NAME",
      description = {
        "An input that the controller commands; repeat it. Default: the parameter.",
        "With --track, NAME=MIN:MAX gives its limits. Default: every input, as far as it was recorded."
      })
  private List<String> actuators = new ArrayList<>();

  @Option(
      names = "--excitation",
      paramLabel = "CSV",
      arity = "1..*",
      description = "Runs in which the actuators moved. Default: recorded from the scenario's FMU.")
  private List<Path> excitation = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Sets a scenario key, such as plant.noise=0.05 or control.law=lqr.")
  private List<String> assignments = new ArrayList<>();

  List<String> actuators() {
    return actuators;
  }

  List<String> assignments() {
    return assignments;
  }

  /** Whether an option was given that only a transition has. */
  boolean needsPlan() {
    return file != null || !excitation.isEmpty();
  }

  /** The scenario's file and the excited runs, which must not be replaced, and {@code others}. */
  List<Path> inputs(Path... others) {
    List<Path> inputs = new ArrayList<>(excitation);
    inputs.addAll(List.of(others));
    if (file != null) {
      inputs.add(Path.of(file));
    }
    return inputs;
  }

  Scenario scenario(Twin twin) throws IOException {
    Scenario scenario = file == null ? Scenario.of(twin) : Scenario.load(file);
    scenario =
        scenario
            .given("--actuator", actuators.isEmpty() ? null : actuators, "plant", "actuators")
            .with(assignments);
    PlantSettings plant = scenario.plant();
    if (!plant.signals().equals(twin.signals())
        || !plant.twinInputs().equals(twin.inputs())
        || Math.abs(plant.step() / twin.step() - 1) > 1e-6) {
      throw new InvalidInputException(
          "the twin has signals %s, inputs %s and step %s, but the scenario has %s, %s and %s"
              .formatted(
                  twin.signals(),
                  twin.inputs(),
                  Numbers.plain(twin.step()),
                  plant.signals(),
                  plant.twinInputs(),
                  Numbers.plain(plant.step())));
    }
    return scenario;
  }

  /** {@code resting} holds the value of each of the twin's inputs before the switch. */
  Equipment equipment(Scenario scenario, Twin twin, double[] resting, Progress progress)
      throws IOException {
    ControlOptions control = scenario.control();
    List<Run> given =
        excitation.isEmpty()
            ? List.of()
            : RecordingFiles.readExcited(excitation, twin, control.actuatorNames(), progress::warn);
    if (!scenario.has("plant.fmu")) {
      return new Equipment(
          control.settings(neutral(twin, resting, name -> 0), given), Handover.NONE);
    }
    try (var workspace = new Workspace(1, progress)) {
      Experiment experiment = Experiment.of(workspace, scenario);
      return new Equipment(
          experiment
              .control()
              .settings(
                  neutral(twin, resting, experiment::resting),
                  given.isEmpty() ? experiment.excitation() : given),
          experiment.handover());
    }
  }

  private static ToDoubleFunction<String> neutral(
      Twin twin, double[] resting, ToDoubleFunction<String> otherwise) {
    return name ->
        twin.inputs().contains(name)
            ? resting[twin.inputs().indexOf(name)]
            : otherwise.applyAsDouble(name);
  }
}
