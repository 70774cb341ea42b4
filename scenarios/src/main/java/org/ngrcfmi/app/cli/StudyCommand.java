package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.study.StudyFile;
import org.ngrcfmi.app.study.StudyRunner;
import org.ngrcfmi.data.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "study",
    description = "Sweeps a scenario and writes CSV, plots and a table. Repeat it to resume.",
    footer = {
      "",
      "Examples:",
      "  ngrc study --list",
      "  ngrc study paper --quick",
      "  ngrc study my-sweep.yaml --out results --set trials=50",
      "  parallel ngrc study power-noise --out results --shard {}/4 ::: 1 2 3 4",
      "  ngrc study power-noise --out results --merge"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class StudyCommand implements Callable<Integer> {
  private static final int MAX_WORKERS = 256;

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "STUDY",
      arity = "0..1",
      description = "A YAML or JSON file, or a shipped name.")
  @Nullable String study;

  @Option(names = "--list", description = "Lists the shipped studies.")
  boolean list;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The study folder. Default: runs/study-NAME, or runs/study-NAME-quick.")
  @Nullable Path out;

  @Option(names = "--quick", description = "Takes fewer trials and values.")
  boolean quick;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Changes a key of the scenario.")
  List<String> overrides = new ArrayList<>();

  @Option(names = "--shard", paramLabel = "I/N", description = "Computes only share I of the work.")
  @Nullable String shard;

  @Option(names = "--merge", description = "Finishes a study from the shards in its folder.")
  boolean merge;

  @Option(names = "--force", description = "Starts afresh, replacing the study in that folder.")
  boolean force;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many plants run at once. Default: one for each processor, up to 16.")
  int workers = Math.min(16, Runtime.getRuntime().availableProcessors());

  @Override
  public Integer call() throws IOException {
    PrintWriter results = spec.commandLine().getOut();
    if (list) {
      for (String name : StudyFile.shipped()) {
        results.printf("%-22s %s%n", name, StudyFile.load(name).title());
      }
      return 0;
    }
    if (study == null) {
      throw new InvalidInputException("name a study file or a shipped study; see --list");
    }
    StudyRunner.Options options = options();
    StudyFile file = StudyFile.load(study);
    Path folder =
        out != null ? out : Path.of("runs", "study-" + file.name() + (quick ? "-quick" : ""));
    try (var progress = new ConsoleProgress(spec.commandLine().getErr())) {
      new StudyRunner(options, progress, results::println).run(file, folder);
    }
    return 0;
  }

  private StudyRunner.Options options() {
    if (merge && (shard != null || force)) {
      throw new InvalidInputException("give --merge without --shard and --force");
    }
    if (workers < 1 || workers > MAX_WORKERS) {
      throw new InvalidInputException("--threads must be from 1 to 256, not " + workers);
    }
    return new StudyRunner.Options(
        quick, overrides, shard == null ? null : Shard.parse(shard), merge, force, workers);
  }
}
