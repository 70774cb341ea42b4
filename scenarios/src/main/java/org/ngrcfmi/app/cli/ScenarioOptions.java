package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.app.scenario.RecordingPaths;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.ShippedScenarios;
import org.ngrcfmi.data.InvalidInputException;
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
    return changed(Scenario.load(source));
  }

  /** With a set-point goal, the argument may be a model, or the first of some recordings. */
  Scenario load(TrackOptions goal, List<String> further) throws IOException {
    boolean tracks =
        goal.tracks()
            || assignments.stream()
                .anyMatch(a -> a.matches("(?s)\\s*goal(\\.(track|keep|minimise|duty).*|\\s*=.*)"));
    if (tracks && RecordingPaths.isRecordings(source)) {
      return goal.applyTo(
          changed(
              Scenario.ofRecordings(Stream.concat(Stream.of(source), further.stream()).toList())));
    }
    if (!further.isEmpty()) {
      throw new InvalidInputException(
          "'"
              + further.get(0)
              + "' is one argument too many; only recordings with --track can be several");
    }
    return goal.applyTo(
        changed(
            tracks && Scenario.isModel(source) ? Scenario.ofModel(source) : Scenario.load(source)));
  }

  private Scenario changed(Scenario scenario) {
    return scenario.with(assignments).given("--model", model.name, "plant", "model");
  }

  int workers() {
    return threads.workers();
  }

  /** The files that a command reads, and so must not replace. */
  List<Path> inputs(Scenario scenario) throws IOException {
    return Stream.concat(Stream.of(Path.of(source)), scenario.sources().stream()).toList();
  }

  static final class ShippedNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ShippedScenarios.names().iterator();
    }
  }
}
