package org.ngrcfmi.app.transition;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.Outcomes;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Shard;
import org.ngrcfmi.app.run.Shards;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.Tables;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.SystemSsp;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.twin.Twin;

/** The stages of a run whose goal is a transition. */
public final class TransitionStages implements Stages {
  private final Workspace workspace;
  private final Scenario scenario;
  private final Experiment experiment;
  private final Summariser summariser;
  private final @Nullable Path shards;
  private final @Nullable StoredRun earlier;
  private @Nullable Twin twin;

  /** {@code shards} is a folder whose shards hold the trials' grades, or null to run the trials. */
  public TransitionStages(
      Workspace workspace, Scenario scenario, @Nullable StoredRun earlier, @Nullable Path shards)
      throws IOException {
    if (shards != null) {
      Shards.count(shards);
    }
    this.workspace = workspace;
    this.scenario = scenario;
    this.shards = shards;
    this.earlier = earlier;
    experiment = Experiment.of(workspace, scenario);
    summariser = new Summariser(experiment);
    experiment.startWorkers();
  }

  @Override
  public Design design(Consumer<String> notes) throws IOException {
    if (earlier != null) {
      notes.accept(StoredRuns.recall(workspace, earlier, experiment));
    }
    twin = experiment.twin();
    experiment.setup(true);
    return new Design(
        experiment.controller().fmu(),
        experiment.handover(),
        controller ->
            SystemSsp.of(Path.of(experiment.plant().file()), controller, experiment.design())
                .withPlantStart(experiment.startValues())
                .withModelExchange(experiment.isModelExchange()));
  }

  @Override
  public Findings tryOut(Path folder, List<String> platforms) throws IOException {
    Grades grades =
        shards != null ? GradeShard.merge(experiment, shards) : Grades.of(experiment, Shard.WHOLE);
    grades.write(folder.resolve(RunFiles.TRIALS));
    if (scenario.goal().range() != null) {
      grades.writeRequests(folder.resolve(RunFiles.REQUESTS));
    }
    int example = grades.example();
    for (boolean controlled : List.of(true, false)) {
      AtomicFile.write(
          folder.resolve(controlled ? RunFiles.CONTROLLED : RunFiles.UNCONTROLLED),
          out -> experiment.runner().trace(experiment.setup(controlled), example, out));
    }
    Tables.series(
        folder.resolve(RunFiles.TARGET),
        scenario.plant().step(),
        scenario.plant().signals(),
        experiment.target().runs().get(0));
    experiment.plan().write(folder.resolve(RunFiles.PLAN));
    if (!experiment.isSwitchable()) {
      workspace
          .progress()
          .warn(
              "'%s' is fixed during a run, so the trials without control start at the target value"
                  .formatted(scenario.plant().parameter()));
    }
    workspace.progress().begin("Scanning the twin", 1);
    Diagram.of(experiment.twin(), experiment.plan().goal(), scenario.goal().continuation())
        .write(folder);
    return summariser.findings(
        Outcomes.of(grades.controlled(), example), Outcomes.of(grades.uncontrolled(), example));
  }

  @Override
  public Margins margins(Path folder) {
    return experiment.margins();
  }

  @Override
  public ControllerFmu.Label label(String parameter) {
    return experiment.label(parameter);
  }

  @Override
  public Summary.PlantPart plant() {
    return summariser.plant();
  }

  @Override
  public Summary.@Nullable TwinPart twin() {
    return twin == null ? null : summariser.twin(twin);
  }

  @Override
  public Scenario keep(Path folder) throws IOException {
    if (twin != null) {
      twin.write(folder.resolve(RunFiles.TWIN));
      StoredRuns.write(workspace, experiment, folder);
    }
    return RunFiles.keepFmu(scenario, Path.of(experiment.plant().file()), folder);
  }
}
