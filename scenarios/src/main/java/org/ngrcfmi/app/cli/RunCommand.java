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
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.WholeRun;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Records, trains, plans, exports the controller FMU and tries it on the plant.",
    footer = {
      "",
      "Examples:",
      "  ngrc run power-system",
      "  ngrc run plant.yaml --out results --set trials=20 --set trials.order=gauss-seidel",
      "  parallel ngrc run plant.yaml --out results --shard {}/4 ::: 1 2 3 4",
      "  ngrc run plant.yaml --out results --merge"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ScenarioOptions source;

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

  @Override
  public Integer call() throws IOException {
    Scenario scenario =
        source
            .load()
            .with(allowUntrusted ? List.of("goal.allow-untrusted=true") : List.of())
            .validated();
    if ((shard != null || merge) && out == null) {
      throw new InvalidInputException("--shard and --merge need --out, the folder that they share");
    }
    if (shard != null && merge) {
      throw new InvalidInputException("give --merge without --shard, once all shards are done");
    }
    Path folder = out != null ? out : defaultFolder(scenario.name());
    return shard != null ? runShard(scenario, Shard.parse(shard), folder) : run(scenario, folder);
  }

  private int run(Scenario scenario, Path path) throws IOException {
    int workers = source.workers();
    Summary summary;
    try (var folder = new OutputFolder(path, RunFiles.ALL, force, source.inputs(scenario));
        var progress = new ConsoleProgress(spec.commandLine().getErr())) {
      summary = new WholeRun(scenario, folder, progress, staged -> {}).execute(workers, merge);
    }
    PrintWriter results = spec.commandLine().getOut();
    ClosingTable.print(results, summary);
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
