package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.report.Report;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.RunPipeline;
import org.ngrcfmi.app.run.RunProgress;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.tracking.TrackingPlant;
import org.ngrcfmi.app.tracking.TrackingStages;
import org.ngrcfmi.app.transition.TransitionStages;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The arguments of a command that writes a run folder, and the run itself. */
final class RunOptions {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run folder. Default: runs/NAME, or runs/NAME-2 if that is taken.")
  @Nullable Path out;

  @Option(names = "--force", description = "Replaces an earlier run's files in that folder.")
  boolean force;

  @Option(
      names = "--allow-untrusted",
      description = "Goes on where the twin is poor or not trusted.")
  private boolean allowUntrusted;

  @Option(
      names = "--embed-plant",
      description = "Puts system.ssp, and so the plant, into report.html.")
  private boolean embedPlant;

  /** The scenario under these options, with a transition's keys checked. */
  Scenario applyTo(Scenario scenario) {
    Scenario changed =
        scenario.given(
            "--allow-untrusted", allowUntrusted ? true : null, "goal", "allow-untrusted");
    return changed.isTracking() ? changed : changed.validated();
  }

  Path folder(Scenario scenario) {
    Path folder = Path.of("runs", scenario.name());
    for (int number = 2; !force && Files.exists(folder); number++) {
      folder = Path.of("runs", scenario.name() + "-" + number);
    }
    return requireNonNullElse(out, folder);
  }

  /**
   * What a run starts from.
   *
   * @param inputs files that must not be replaced
   * @param earlier a run to go on from, or null
   * @param merge whether the trials' grades are in the folder's shards
   */
  record Start(Scenario scenario, List<Path> inputs, @Nullable StoredRun earlier, boolean merge) {}

  /** Runs into a folder, prints the result, and returns the exit status. */
  int execute(Start start, Path path, int workers, CommandLine command) throws IOException {
    Scenario scenario = start.scenario();
    Summary summary;
    try (var folder = new OutputFolder(path, RunFiles.of(scenario), force, start.inputs());
        var console = new ConsoleProgress(command.getErr())) {
      var progress = new RunProgress(console, folder, scenario.name());
      try (var workspace = new Workspace(workers, progress)) {
        Stages stages =
            scenario.isTracking()
                ? new TrackingStages(
                    scenario, TrackingPlant.open(workspace, scenario, start.earlier()), progress)
                : new TransitionStages(
                    workspace, scenario, start.earlier(), start.merge() ? path : null);
        summary =
            new RunPipeline(scenario, folder, progress, staged -> Report.write(staged, embedPlant))
                .execute(stages);
      }
    }
    PrintWriter results = command.getOut();
    if (summary.reuse() != null) {
      results.println("Reused:     " + summary.reuse());
    }
    if (summary.tracking() != null) {
      TrackingTable.print(results, summary, summary.tracking());
    } else {
      ClosingTable.print(results, summary);
    }
    if (summary.margins() != null) {
      results.println("Margins: " + summary.margins().describe());
      if (summary.margins().loop() != null) {
        results.println("Loop: " + summary.margins().loop().describe());
      }
    }
    results.println("Report: " + path.resolve(RunFiles.REPORT));
    return summary.status() == Summary.Status.MET ? 0 : Failures.NOT_MET;
  }
}
