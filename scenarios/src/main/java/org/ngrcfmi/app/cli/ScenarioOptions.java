package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.ShippedScenarios;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of a command that runs a scenario's plant. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ScenarioOptions {

  @Parameters(
      index = "0",
      paramLabel = "SCENARIO",
      description = "A YAML or JSON file, or a shipped name: ${COMPLETION-CANDIDATES}.",
      completionCandidates = ShippedNames.class)
  private String source;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes a key of the scenario, such as trials=20 or control.gain=5.")
  private List<String> assignments = new ArrayList<>();

  @Mixin private ThreadsOption threads;
  @Mixin private ModelOption model;

  Scenario load() throws IOException {
    return Scenario.load(source).with(assignments).withModel(model.name);
  }

  /** With a set-point goal, the argument may be a plant. */
  Scenario load(TrackOptions goal) throws IOException {
    boolean tracks =
        goal.tracks() || assignments.stream().anyMatch(a -> a.startsWith("goal.track"));
    Scenario base =
        tracks && Scenario.isPlant(source) ? Scenario.ofPlant(source) : Scenario.load(source);
    return goal.applyTo(base.with(assignments).withModel(model.name));
  }

  int workers() {
    return threads.workers();
  }

  /** The files that a command reads, and so must not replace. */
  List<Path> inputs(Scenario scenario) {
    Path plant = scenario.plantFile();
    return plant.isAbsolute() ? List.of(Path.of(source), plant) : List.of(Path.of(source));
  }

  static final class ShippedNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ShippedScenarios.names().iterator();
    }
  }
}
