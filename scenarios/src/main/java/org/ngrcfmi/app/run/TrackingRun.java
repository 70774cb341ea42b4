package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.pipeline.Handover;
import org.ngrcfmi.app.pipeline.Pipeline;
import org.ngrcfmi.app.pipeline.PlantVariables;
import org.ngrcfmi.app.pipeline.Progress;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.experiment.FmuTestbed;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.SystemSsp;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TwinCheck;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Trial;

/**
 * Takes a scenario with {@code goal.track} from its plant to a verdict, and fills its run folder.
 */
public final class TrackingRun {
  private final Scenario scenario;
  private final OutputFolder folder;
  private final Path staging;
  private final RunProgress progress;
  private final WholeRun.Reporter reporter;

  public TrackingRun(
      Scenario scenario, OutputFolder folder, Progress progress, WholeRun.Reporter reporter) {
    this.scenario = scenario;
    this.folder = folder;
    this.reporter = reporter;
    this.progress = new RunProgress(progress, folder, scenario.name());
    staging = folder.staging();
  }

  /** If the run stops before the trials, the folder says why, unless it holds an earlier run. */
  public Summary execute(int workers) throws IOException {
    try (var pipeline = new Pipeline(workers, progress)) {
      Pipeline.OpenPlant plant = pipeline.plant(scenario);
      TrackingOptions options = TrackingOptions.read(scenario, plant.fmu(), plant.file());
      options
          .unused()
          .forEach(key -> progress.warn("'" + key + "' has no effect with 'goal.track'"));
      TrackingProblem problem = options.problem();
      List<String> names = new ArrayList<>(problem.signals());
      problem.inputs().forEach(range -> names.add(range.name()));
      var summariser =
          new TrackingSummariser(
              scenario, problem, new Labels(PlantVariables.labels(plant.fmu(), names)));
      try (var testbed = new FmuTestbed(options.plant(), problem, workers)) {
        TrackingDesigner.Result result;
        try {
          result =
              TrackingDesigner.design(
                  testbed, options.settings(), stage -> progress.begin(stage, 1));
        } catch (GoalNotMetException e) {
          if (!folder.holdsEarlierFiles()) {
            finish(
                options,
                null,
                summariser.stopped(String.valueOf(e.getMessage()), progress.warnings()));
          }
          throw e;
        }
        warnOfChoices(options, result.campaign());
        List<String> platforms = export(options, plant, result, summariser.labels());
        Verdict verdict = verify(testbed, options, result);
        Margins margins =
            scenario.wantsMargins()
                ? margins(testbed, options, plant.fmu(), result, verdict)
                : null;
        progress.begin("Writing the results", 1);
        TwinCheck check = TwinCheck.of(testbed, result);
        TrackingFiles.validation(staging.resolve(RunFiles.VALIDATION), result.design(), check);
        Summary summary =
            summariser.finished(result, verdict, check, margins, platforms, progress.warnings());
        return finish(options, result.campaign().conditions(), summary);
      }
    }
  }

  private void warnOfChoices(TrackingOptions options, Campaign campaign) {
    Plant.Conditions conditions = campaign.conditions();
    if (options.settings().stepping().subSteps() == null && conditions.subSteps() > 1) {
      progress.warn(
          "the plant's own solver is unstable at a step of %s s, so it takes %s sub-steps; your host must step it as finely"
              .formatted(Numbers.plain(conditions.step()), conditions.subSteps()));
    }
    for (Parameter parameter : campaign.parameters()) {
      if (!options.settings().parameters().contains(parameter)) {
        progress.warn(
            "trials change %s by only %s%%, since 10%% would make it another plant; name it in trials.vary to try that"
                .formatted(parameter.name(), Numbers.rounded(100 * parameter.change(), 2)));
      }
    }
    if (campaign.parameters().isEmpty() && options.settings().screened()) {
      progress.warn("the plant has no parameter to change, so trials differ only in their loads");
    }
  }

  private List<String> export(
      TrackingOptions options,
      Pipeline.OpenPlant opened,
      TrackingDesigner.Result result,
      Labels labels)
      throws IOException {
    TrackingDesign design = result.design();
    Path controller = staging.resolve(RunFiles.CONTROLLER);
    Fmu plant = opened.fmu();
    design.twin().write(staging.resolve(RunFiles.TWIN));
    Map<String, Object> plantStart = PlantVariables.typed(plant, options.plant().startValues());
    plantStart.putAll(PlantVariables.typed(plant, options.trialValues()));
    design.problem().disturbances().forEach(d -> plantStart.put(d.range().name(), d.start()));
    Handover handover = Handover.of(opened, labels.byName(), plantStart);
    ControllerFmu fmu = handover.labelled(ControllerFmu.of(design));
    List<String> platforms = fmu.write(controller);
    handover.writeModelica(fmu, staging.resolve(RunFiles.MODELICA), progress::warn);
    Map<String, Object> setPoints = new LinkedHashMap<>();
    design
        .problem()
        .track()
        .forEach(r -> setPoints.put(ControllerFmu.setPoint(r.name()), r.at(0.5)));
    SystemSsp.of(Path.of(options.plant().file()), controller, design)
        .withPlantStart(plantStart)
        .withControllerStart(setPoints)
        .withModelExchange(options.plant().interfaceOf(plant) == InterfaceType.MODEL_EXCHANGE)
        .withSubSteps(result.campaign().conditions().subSteps())
        .write(staging.resolve(RunFiles.SYSTEM))
        .forEach(progress::warn);
    return platforms;
  }

  private Verdict verify(
      FmuTestbed testbed, TrackingOptions options, TrackingDesigner.Result result)
      throws IOException {
    Path controller = staging.resolve(RunFiles.CONTROLLER);
    progress.begin("Trials of the exported FMU", options.trials());
    Verdict verdict =
        testbed.verify(
            result,
            controller,
            options.trials(),
            options.trialValues(),
            grade -> progress.advance());
    Trial example = verdict.grades().get(TrackingSummariser.example(verdict)).trial();
    Episode rows = testbed.trace(controller, example, options.trialValues());
    TrackingFiles.episode(staging.resolve(RunFiles.CONTROLLED), result.design(), rows);
    TrackingFiles.trials(staging.resolve(RunFiles.TRIALS), verdict);
    TrackingFiles.responses(staging.resolve(RunFiles.RESPONSES), verdict);
    return verdict;
  }

  private Margins margins(
      FmuTestbed testbed,
      TrackingOptions options,
      Fmu plant,
      TrackingDesigner.Result result,
      Verdict verdict) {
    progress.begin("Finding the margins", 1);
    var defaults = new PlantDefaults(options.plant(), plant);
    return testbed.margins(
        verdict,
        staging.resolve(RunFiles.CONTROLLER),
        result.design().keepScales(),
        result.campaign().parameters().stream().map(p -> defaults.unconfined(p.name())).toList(),
        options.trialValues());
  }

  private Summary finish(TrackingOptions options, Plant.@Nullable Conditions found, Summary summary)
      throws IOException {
    return WholeRun.finish(
        folder,
        options.spelledOut(scenario, found),
        Path.of(options.plant().file()),
        summary,
        reporter);
  }
}
