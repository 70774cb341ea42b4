package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.RecordingFiles;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "record",
    description = "Runs the plant at the training values and writes each run as CSV.",
    footer = {
      "",
      "Runs in which the actuators are excited go to DIR/excited.",
      "",
      "Example:",
      "  ngrc record plant.yaml --out recordings",
      "  ngrc train recordings/*.csv --parameter Q1 --out twin.json"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RecordCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ScenarioOptions source;

  @Option(names = "--out", paramLabel = "DIR", required = true, description = "Where the runs go.")
  Path out;

  @Option(names = "--force", description = "Replaces the runs that are in that folder.")
  boolean force;

  @Override
  public Integer call() throws IOException {
    Scenario scenario = source.load();
    int asked = scenario.training().values().size() * scenario.training().repeats();
    List<String> names = RecordingFiles.names(out, asked);
    try (var folder = new OutputFolder(out, names, force, source.inputs(scenario));
        var progress = new ConsoleProgress(spec.commandLine().getErr());
        var workspace = new Workspace(source.workers(), progress)) {
      Experiment experiment = Experiment.of(workspace, scenario);
      Recordings recordings = experiment.recordings();
      List<Run> excited = experiment.excitation();
      RecordingFiles.write(
          folder.staging(), recordings, excited, scenario.control().actuatorNames());
      folder.commit();
      PrintWriter results = spec.commandLine().getOut();
      results.println("Wrote " + recordings.runs().size() + " runs to " + out);
      if (!excited.isEmpty()) {
        results.println("Wrote " + excited.size() + " excited runs to " + out.resolve("excited"));
      }
    }
    return 0;
  }
}
