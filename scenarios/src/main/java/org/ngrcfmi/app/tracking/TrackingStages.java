package org.ngrcfmi.app.tracking;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.scenario.DutyFile;
import org.ngrcfmi.app.scenario.ReadingKeys;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.track.Baseline;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TwinCheck;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.LoopMargins;
import org.ngrcfmi.track.trial.LoopTest;
import org.ngrcfmi.track.trial.Trial;

/** The stages of a run whose goal is to hold set points. */
@SuppressWarnings("deprecation")
public final class TrackingStages implements Stages {
  private final TrackingPlant plant;
  private final Progress progress;
  private final boolean wantsBaseline;
  private TrackingDesigner.@Nullable Result result;
  private @Nullable Verdict verdict;
  private @Nullable LoopMargins loop;

  public TrackingStages(Scenario scenario, TrackingPlant plant, Progress progress) {
    this.plant = plant;
    this.progress = progress;
    wantsBaseline = scenario.wantsBaseline();
    scenario.duty(progress::warn);
    TrackingOptions.TRANSITION_KEYS.stream()
        .filter(scenario::has)
        .forEach(key -> progress.warn("'" + key + "' has no effect with 'goal.track'"));
    plant.unusedKeys().stream()
        .filter(scenario::has)
        .forEach(key -> progress.warn("'" + key + "' has no effect on " + plant.name()));
  }

  @Override
  public Design design(Consumer<String> notes) throws IOException {
    result = plant.design(notes);
    Design design = plant.handOver(result);
    Map<String, Object> setPoints = new LinkedHashMap<>();
    result
        .design()
        .problem()
        .track()
        .forEach(r -> setPoints.put(ControllerFmu.setPoint(r.name()), r.at(0.5)));
    return new Design(
        design.controller(),
        design.handover(),
        design.system().andThen(system -> system.withControllerStart(setPoints)));
  }

  /** The trials of the FMU that was written from the design. */
  public Verdict verify(Path controller) {
    return verify(controller, episode -> {});
  }

  private Verdict verify(Path controller, Consumer<Episode> rows) {
    int trials = plant.options().trials();
    progress.begin(
        "Trials of the exported FMU" + (plant.measured() == null ? "" : " on twins"), trials);
    verdict =
        plant
            .testbed()
            .verify(
                result(),
                controller,
                trials,
                plant.trialValues(),
                grade -> progress.advance(),
                rows);
    verdict.warnings().forEach(progress::warn);
    return verdict;
  }

  @Override
  public Findings tryOut(Path folder, List<String> platforms) throws IOException {
    Path controller = folder.resolve(RunFiles.CONTROLLER);
    var traces = new TrialTraces(result().campaign());
    Verdict found = verify(controller, traces);
    Function<Trial, Episode> again =
        trial -> plant.testbed().trace(controller, trial, plant.trialValues());
    traces.chosen(found, again).write(folder.resolve(RunFiles.TRIAL_PLOTS));
    Trial example = found.grades().get(TrackingSummariser.example(found)).trial();
    TrackingFiles.episode(
        folder.resolve(RunFiles.CONTROLLED), result().design(), again.apply(example));
    TrackingFiles.trials(folder.resolve(RunFiles.TRIALS), found);
    TrackingFiles.responses(folder.resolve(RunFiles.RESPONSES), found);
    TwinCheck check = plant.check(result());
    TrackingFiles.validation(folder.resolve(RunFiles.VALIDATION), result().design(), check);
    if (result().design().problem().hasMargins()) {
      progress.begin("Measuring the loop", 1);
    }
    Optional<LoopTest.Finding> tested =
        plant.testbed().loopTest(result().campaign(), controller, plant.trialValues());
    loop = tested.map(LoopTest.Finding::margins).orElse(null);
    Optional.ofNullable(loop).ifPresent(measured -> measured.shortfalls().forEach(progress::warn));
    Baseline baseline = wantsBaseline ? baseline(found) : null;
    if (plant.measured() != null) {
      progress.warn(RecordedPlant.NO_PLANT);
    }
    return new TrackingSummariser(plant)
        .findings(result(), found, check, baseline, tested.orElse(null), platforms);
  }

  private @Nullable Baseline baseline(Verdict found) {
    progress.begin("Tuning a PID for comparison", 1);
    Optional<Baseline> baseline =
        plant.testbed().baseline(result().design(), found, loop, plant.trialValues());
    if (baseline.isEmpty()) {
      progress.warn(
          "no PID was tuned for comparison, since "
              + (result().design().problem().bandsAlone()
                  ? "that needs one measured band and one actuator"
                  : "the twin can rest at none of the set points"));
    }
    return baseline.orElse(null);
  }

  @Override
  public @Nullable Margins margins(Path folder) {
    if (result().design().problem().bandsAlone()) {
      return null;
    }
    return plant
        .testbed()
        .margins(
            requireNonNull(verdict),
            folder.resolve(RunFiles.CONTROLLER),
            result().design().keepScales(),
            plant.marginParameters(result().campaign()),
            plant.trialValues())
        .with(loop);
  }

  @Override
  public Summary.PlantPart plant() {
    return new TrackingSummariser(plant).plant(result == null ? 0 : result.design().step());
  }

  @Override
  public ControllerFmu.Label label(String parameter) {
    return plant.measured() == null
        ? plant.variables().label(parameter)
        : new ControllerFmu.Label("", "The effect of the inputs");
  }

  @Override
  public Summary.@Nullable TwinPart twin() {
    return null;
  }

  @Override
  public Scenario keep(Path folder) throws IOException {
    Scenario kept = plant.keep(folder, result);
    Duty duty = plant.options().problem().operation().duty();
    if (duty == null) {
      return kept;
    }
    DutyFile.write(duty, folder.resolve(RunFiles.DUTY));
    // The copy has plain seconds.
    for (String key : kept.has("plant.recordings") ? List.<String>of() : ReadingKeys.ALL) {
      kept = kept.has("plant." + key) ? kept.set(RunFiles.DUTY, null, "plant", key) : kept;
    }
    return kept.set(RunFiles.DUTY, RunFiles.DUTY, "goal", "duty");
  }

  public TrackingDesigner.Result result() {
    return requireNonNull(result);
  }
}
