package org.ngrcfmi.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "tune",
    description = {
      "Designs again from a run's own data and twin, and tries the result.",
      "It explores only what a change newly needs, and says so."
    },
    footer = {
      "",
      "Examples:",
      "  ngrc tune runs/reactor --set plant.actuators.Tc.rate=10 --out runs/slow-valve",
      "  ngrc tune runs/log --track y=40:50 --set goal.keep.y.max=52"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TuneCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "RUN_FOLDER", description = "A folder that 'run' or 'tune' wrote.")
  Path folder;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes a key of the run's scenario. Paths start in its folder.")
  List<String> assignments = new ArrayList<>();

  @Mixin TrackOptions goal;
  @Mixin RunOptions run;
  @Mixin ThreadsOption threads;

  @Override
  public Integer call() throws IOException {
    StoredRun earlier = StoredRun.open(folder);
    Scenario scenario = run.applyTo(goal.applyTo(earlier.scenario().with(assignments)));
    List<Path> inputs = new ArrayList<>(scenario.sources());
    RunFiles.ALL.forEach(name -> inputs.add(earlier.file(name)));
    return run.execute(
        new RunOptions.Start(scenario, inputs, earlier, false),
        run.folder(scenario),
        threads.workers(),
        spec.commandLine());
  }
}
