package org.ngrcfmi.app.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.pipeline.Experiment;
import org.ngrcfmi.app.pipeline.Pipeline;
import org.ngrcfmi.app.pipeline.Progress;
import org.ngrcfmi.app.pipeline.Shard;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.trial.TrialSetup;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.export.SystemSsp;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.regime.NoSuchWindowException;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.twin.Twin;

/** Takes a scenario through every step and fills its run folder. */
public final class WholeRun {
  /** Adds the report to a folder that holds the run's other files. */
  @FunctionalInterface
  public interface Reporter {
    void write(Path folder) throws IOException;
  }

  private final Scenario scenario;
  private final OutputFolder folder;
  private final Path staging;
  private final RunProgress progress;
  private final Reporter reporter;
  private @Nullable Twin twin;

  public WholeRun(Scenario scenario, OutputFolder folder, Progress progress, Reporter reporter) {
    this.scenario = scenario;
    this.folder = folder;
    this.reporter = reporter;
    this.progress = new RunProgress(progress, folder, scenario.name());
    staging = folder.staging();
  }

  /**
   * Runs the trials, or if {@code merge} takes their grades from the folder's shards. If the run
   * stops before the trials, the folder says why, unless it holds an earlier run.
   */
  public Summary execute(int workers, boolean merge) throws IOException {
    if (merge) {
      Shards.count(folder.path());
    }
    try (var pipeline = new Pipeline(workers, progress)) {
      Experiment experiment = pipeline.open(scenario);
      pipeline.runner().prepare(experiment.plant(), experiment.isBrief());
      try {
        twin = experiment.twin();
        experiment.setup(true);
      } catch (GoalNotMetException | NoSuchWindowException e) {
        if (!folder.holdsEarlierFiles()) {
          String reason = String.valueOf(e.getMessage());
          finish(experiment, new Summariser(experiment).stopped(reason, twin, progress.warnings()));
        }
        throw e;
      }
      Grades grades =
          merge ? Shards.merge(experiment, folder.path()) : Grades.of(experiment, Shard.WHOLE);
      return finish(experiment, write(pipeline, experiment, grades));
    }
  }

  private Summary write(Pipeline pipeline, Experiment experiment, Grades grades)
      throws IOException {
    Margins margins = experiment.margins().orElse(null);
    progress.begin("Scanning the twin", 1);
    Diagram.of(
            experiment.twin(),
            experiment.plan().goal(),
            experiment.scenario().goal().continuation())
        .write(staging);
    progress.advance();
    progress.begin("Writing the results", 1);
    int example = grades.example();
    for (boolean controlled : List.of(true, false)) {
      TrialSetup setup = experiment.setup(controlled);
      AtomicFile.write(
          staging.resolve(controlled ? RunFiles.CONTROLLED : RunFiles.UNCONTROLLED),
          out -> pipeline.runner().trace(setup, example, out));
    }
    Tables.trials(staging.resolve(RunFiles.TRIALS), grades);
    Tables.series(
        staging.resolve(RunFiles.TARGET),
        scenario.plant().step(),
        scenario.plant().signals(),
        experiment.target().runs().get(0));
    experiment.plan().write(staging.resolve(RunFiles.PLAN));
    export(experiment);
    if (!experiment.isSwitchable()) {
      progress.warn(
          "'%s' is fixed during a run, so the trials without control start at the target value"
              .formatted(scenario.plant().parameter()));
    }
    progress.advance();
    return new Summariser(experiment)
        .finished(
            Outcomes.of(grades.controlled(), example),
            Outcomes.of(grades.uncontrolled(), example),
            margins,
            progress.warnings());
  }

  private void export(Experiment experiment) throws IOException {
    Path controller = staging.resolve(RunFiles.CONTROLLER);
    Files.copy(experiment.controller().file(), controller);
    SystemSsp.of(Path.of(experiment.plant().file()), controller, experiment.design())
        .withPlantStart(experiment.startValues())
        .withModelExchange(experiment.isModelExchange())
        .write(staging.resolve(RunFiles.SYSTEM))
        .forEach(progress::warn);
    experiment
        .handover()
        .writeModelica(
            experiment.controller().fmu(), staging.resolve(RunFiles.MODELICA), progress::warn);
  }

  private Summary finish(Experiment experiment, Summary summary) throws IOException {
    if (twin != null) {
      twin.write(staging.resolve(RunFiles.TWIN));
    }
    return finish(folder, scenario, Path.of(experiment.plant().file()), summary, reporter);
  }

  /** Adds the files that every run has, and puts the folder in place. */
  static Summary finish(
      OutputFolder folder, Scenario scenario, Path plant, Summary summary, Reporter reporter)
      throws IOException {
    Path staging = folder.staging();
    Files.writeString(staging.resolve(RunFiles.SCENARIO), scenario.yaml(RunFiles.PLANT), UTF_8);
    AtomicFile.write(staging.resolve(RunFiles.PLANT), out -> Files.copy(plant, out));
    summary.write(staging.resolve(RunFiles.SUMMARY));
    reporter.write(staging);
    folder.commit();
    return summary;
  }
}
