package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.OutputFolder;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.GradeShard;
import org.ngrcfmi.app.web.WebServer;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.regime.NoSuchWindowException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = {
      "Learns a plant's twin, exports a controller FMU and tries it on the plant.",
      "With --track, SCENARIO may be the plant itself: an FMU, a Modelica file, or recordings."
    },
    footer = {
      "",
      "Examples:",
      "  ngrc run Plant.fmu --track T=320:365 --actuator Tc=250:350",
      "  ngrc run log.csv --track y=44:46 --actuator u=0:100",
      "  ngrc run power-system --serve",
      "  ngrc run plant.yaml --out results --set trials=20 --set trials.order=gauss-seidel",
      "  parallel ngrc run plant.yaml --out results --shard {}/4 ::: 1 2 3 4",
      "  ngrc run plant.yaml --out results --merge"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RunCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ScenarioOptions source;

  @Parameters(index = "1..*", paramLabel = "RECORDING", description = "Further recordings.")
  List<String> further = new ArrayList<>();

  @Mixin TrackOptions goal;

  @Option(
      names = "--signals",
      paramLabel = "NAME",
      split = TrainCommand.BETWEEN_NAMES,
      splitSynopsisLabel = ",",
      description =
          "What the twin may use. Default: a model's outputs, or every other column that varies.")
  @Nullable List<String> signals;

  @Option(
      names = "--step",
      paramLabel = "SECONDS",
      description = "Seconds between samples. Default: found from the plant.")
  @Nullable String step;

  @Mixin TimeOptions time;
  @Mixin RunOptions run;

  @Option(names = "--shard", paramLabel = "I/N", description = "Runs only share I of the trials.")
  @Nullable String shard;

  @Option(names = "--merge", description = "Finishes a run from the shards in its folder.")
  boolean merge;

  @Option(names = "--serve", description = "Shows the run in the web view, until Ctrl-C.")
  boolean serve;

  @Mixin Serving serving;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Scenario scenario =
        run.applyTo(
            source
                .load(goal, further)
                .given("--signals", signals, "plant", "signals")
                .given("--step", step, "plant", "step")
                .given("--time", time.column, "plant", "time")
                .given("--time-unit", time.unit, "plant", "time-unit")
                .given("--date-order", time.dateOrder, "plant", "date-order")
                .given("--sheet", time.sheet, "plant", "sheet"));
    if ((shard != null || merge) && scenario.isTracking()) {
      throw new InvalidInputException(
          "a set-point run takes no shards; run it once, and divide its trials with 'verify'");
    }
    if ((shard != null || merge) && run.out == null) {
      throw new InvalidInputException("--shard and --merge need --out, the folder that they share");
    }
    if (shard != null && merge) {
      throw new InvalidInputException("give --merge without --shard, once all shards are done");
    }
    Path folder = run.folder(scenario);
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

  private int run(Scenario scenario, Path folder) throws IOException {
    var start = new RunOptions.Start(scenario, source.inputs(scenario), null, merge);
    return run.execute(start, folder, source.workers(), spec.commandLine());
  }

  private int runShard(Scenario scenario, Shard share, Path folder) throws IOException {
    Path file = Shards.file(folder, share);
    OutputFolder.requireReplaceable(file, run.force, List.of());
    try (var progress = new ConsoleProgress(spec.commandLine().getErr());
        var workspace = new Workspace(source.workers(), progress)) {
      GradeShard.run(Experiment.of(workspace, scenario), share, folder);
    }
    spec.commandLine().getOut().println("Wrote " + file + "; finish with --merge.");
    return 0;
  }
}
