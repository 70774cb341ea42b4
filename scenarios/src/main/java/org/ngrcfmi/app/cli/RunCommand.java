package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.pipeline.Pipeline;
import org.ngrcfmi.app.pipeline.Shard;
import org.ngrcfmi.app.report.Report;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingRun;
import org.ngrcfmi.app.run.WholeRun;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.web.WebServer;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.regime.NoSuchWindowException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = {
      "Learns a plant's twin, exports a controller FMU and tries it on the plant.",
      "With --track, SCENARIO may be the plant itself: an FMU or a Modelica file."
    },
    footer = {
      "",
      "Examples:",
      "  ngrc run Plant.fmu --track T=320:365 --actuator Tc=250:350",
      "  ngrc run power-system --serve",
      "  ngrc run plant.yaml --out results --set trials=20 --set trials.order=gauss-seidel",
      "  parallel ngrc run plant.yaml --out results --shard {}/4 ::: 1 2 3 4",
      "  ngrc run plant.yaml --out results --merge"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ScenarioOptions source;
  @Mixin TrackOptions goal;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run folder. Default: runs/NAME, or runs/NAME-2 if that is taken.")
  @Nullable Path out;

  @Option(names = "--force", description = "Replaces an earlier run's files in that folder.")
  boolean force;

  @Option(names = "--allow-untrusted", description = "Plans even where the twin is not trusted.")
  boolean allowUntrusted;

  @Option(names = "--shard", paramLabel = "I/N", description = "Runs only share I of the trials.")
  @Nullable String shard;

  @Option(names = "--merge", description = "Finishes a run from the shards in its folder.")
  boolean merge;

  @Option(
      names = "--embed-plant",
      description = "Puts system.ssp, and so the plant, into report.html.")
  boolean embedPlant;

  @Option(names = "--serve", description = "Shows the run in the web view, until Ctrl-C.")
  boolean serve;

  @Mixin Serving serving;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Scenario scenario = source.load(goal);
    if (!scenario.isTracking() || shard != null || merge) {
      scenario =
          scenario
              .with(allowUntrusted ? List.of("goal.allow-untrusted=true") : List.of())
              .validated();
    }
    if ((shard != null || merge) && out == null) {
      throw new InvalidInputException("--shard and --merge need --out, the folder that they share");
    }
    if (shard != null && merge) {
      throw new InvalidInputException("give --merge without --shard, once all shards are done");
    }
    Path folder = out != null ? out : defaultFolder(scenario.name());
    if (shard != null) {
      if (serve) {
        throw new InvalidInputException("a shard has nothing to show; give --serve with --merge");
      }
      return runShard(scenario, Shard.parse(shard), folder);
    }
    return serve ? runAndServe(scenario, folder) : run(scenario, folder);
  }

  private int runAndServe(Scenario scenario, Path folder) throws IOException, InterruptedException {
    try (WebServer server = serving.start(folder, spec.commandLine().getOut())) {
      int status;
      try {
        status = run(scenario, folder);
      } catch (GoalNotMetException | NoSuchWindowException e) {
        spec.commandLine().getErr().println("error: " + e.getMessage());
        status = Failures.NOT_MET;
      }
      spec.commandLine().getOut().println("Still serving " + server.address() + "; Ctrl-C stops.");
      server.await();
      return status;
    }
  }

  private int run(Scenario scenario, Path path) throws IOException {
    int workers = source.workers();
    WholeRun.Reporter reporter = staged -> Report.write(staged, embedPlant);
    Summary summary;
    try (var folder =
            new OutputFolder(path, RunFiles.WITH_MODELICA, force, source.inputs(scenario));
        var progress = new ConsoleProgress(spec.commandLine().getErr())) {
      summary =
          scenario.isTracking()
              ? new TrackingRun(scenario, folder, progress, reporter).execute(workers)
              : new WholeRun(scenario, folder, progress, reporter).execute(workers, merge);
    }
    PrintWriter results = spec.commandLine().getOut();
    if (summary.tracking() != null) {
      TrackingTable.print(results, summary, summary.tracking());
    } else {
      ClosingTable.print(results, summary);
    }
    if (summary.margins() != null) {
      results.println("Margins: " + summary.margins().describe());
    }
    results.println("Report: " + path.resolve(RunFiles.REPORT));
    return summary.status() == Summary.Status.MET ? 0 : Failures.NOT_MET;
  }

  private int runShard(Scenario scenario, Shard share, Path folder) throws IOException {
    Path file = Shards.file(folder, share);
    OutputFolder.requireReplaceable(file, force, List.of());
    try (var progress = new ConsoleProgress(spec.commandLine().getErr());
        var pipeline = new Pipeline(source.workers(), progress)) {
      Shards.run(pipeline.open(scenario), share, folder);
    }
    spec.commandLine().getOut().println("Wrote " + file + "; finish with --merge.");
    return 0;
  }

  private Path defaultFolder(String name) {
    Path folder = Path.of("runs", name);
    for (int number = 2; !force && Files.exists(folder); number++) {
      folder = Path.of("runs", name + "-" + number);
    }
    return folder;
  }
}
