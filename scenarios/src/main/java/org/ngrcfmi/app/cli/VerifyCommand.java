package org.ngrcfmi.app.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.verify.Retrial;
import org.ngrcfmi.app.verify.Verification;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.track.trial.Grade;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "verify",
    description =
        "Tries a run's stored controller again, on the same or a revised plant, with no learning.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "The exit status is 0 if every trial passes, and 1 if not.",
      "",
      "Examples:",
      "  ngrc verify runs/reactor --plant Reactor-new.fmu --junit results.xml",
      "  parallel ngrc verify runs/reactor --set trials=4000 --out big --shard {}/4 ::: 1 2 3 4",
      "  ngrc verify runs/reactor --set trials=4000 --out big --merge"
    })
@SuppressWarnings({"NullAway.Init", "deprecation"}) // picocli sets the fields.
final class VerifyCommand implements Callable<Integer> {
  private static final int LISTED = 5;

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "RUN_FOLDER", description = "A folder that 'run' wrote.")
  Path folder;

  @Option(
      names = "--plant",
      paramLabel = "PLANT",
      description = "An FMU or Modelica source. Default: the run's own plant.")
  @Nullable Path plant;

  @Mixin ModelOption model;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Changes the trials or a requirement, such as trials=1000 or goal.track.T.settling=60.")
  List<String> assignments = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Takes verification.json, with every trial.")
  @Nullable Path out;

  @Option(
      names = "--junit",
      paramLabel = "XML",
      description = "Takes a JUnit report, with a test for each trial.")
  @Nullable Path junit;

  @Option(names = "--force", description = "Replaces those files.")
  boolean force;

  @Option(names = "--shard", paramLabel = "I/N", description = "Runs only share I of the trials.")
  @Nullable String shard;

  @Option(names = "--merge", description = "Joins the shards in the --out folder.")
  boolean merge;

  @Mixin ThreadsOption threads;

  @Override
  public Integer call() throws IOException {
    if ((shard != null || merge) && out == null) {
      throw new InvalidInputException("--shard and --merge need --out, the folder that they share");
    }
    if (shard != null && (merge || junit != null)) {
      throw new InvalidInputException(
          "give --merge and --junit without --shard, once all shards are done");
    }
    Retrial run = Retrial.open(folder, plant, model.name, assignments);
    Shard share = shard == null ? Shard.WHOLE : Shard.parse(shard);
    Path file =
        out == null
            ? null
            : shard == null ? out.resolve(Verification.FILE) : Shards.file(out, share);
    Path[] inputs =
        Stream.concat(RunFiles.ALL.stream().map(folder::resolve), Stream.ofNullable(plant))
            .toArray(Path[]::new);
    new CsvOutput(file, force).check(inputs);
    var report = new CsvOutput(junit, force);
    report.check(inputs);
    Verification result;
    try (var progress = new ConsoleProgress(spec.commandLine().getErr())) {
      result =
          merge
              ? Verification.merge(run, requireNonNull(out))
              : Verification.of(run, run.check(share, threads.workers(), progress));
    }
    PrintWriter results = spec.commandLine().getOut();
    if (file != null) {
      result.write(file);
    }
    if (shard != null) {
      results.println("Wrote " + file + "; finish with --merge.");
      return 0;
    }
    if (junit != null) {
      report.write(results, result::writeJunit);
    }
    if (!result.requirements().isEmpty()) {
      TrackingTable.print(results, result.requirements());
    }
    boolean passed = result.passed() == result.trials();
    results.printf(
        "%s: %s of %s trials passed.%n",
        passed ? "Passed" : "Not passed", result.passed(), result.trials());
    result.checks().stream()
        .filter(check -> passed ? check.verdict().equals(Grade.PLANT_LIMIT) : !check.passed())
        .limit(LISTED)
        .forEach(
            check ->
                results.printf(
                    "  trial %s %s: %s%n", check.trial(), check.verdict(), check.detail()));
    return passed ? 0 : Failures.NOT_MET;
  }
}
