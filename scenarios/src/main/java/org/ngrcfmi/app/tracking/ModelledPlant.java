package org.ngrcfmi.app.tracking;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.scenario.FmuVariables;
import org.ngrcfmi.app.scenario.PlantVariables;
import org.ngrcfmi.app.scenario.ReadingKeys;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.app.source.Handover;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.experiment.FmuTestbed;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.SystemSsp;
import org.ngrcfmi.track.Redesigner;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.TwinCheck;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Exploration;
import org.ngrcfmi.track.trial.LoadProbe;
import org.ngrcfmi.track.trial.Pace;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.WeatherProbe;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;

/** A plant that is an FMU, or Modelica source. */
@SuppressWarnings("deprecation")
final class ModelledPlant implements TrackingPlant {
  /** The keys that make another plant of it, so that its data no longer hold. */
  private static final String[] DEFINING_KEYS = {
    "fmu", "model", "start-values", "inputs", "interface", "solver", "tolerance"
  };

  /** Weather is looked at every quarter of an hour, unless the scenario has a step. */
  private static final double WEATHER_STEP = 900;

  private final Workspace workspace;
  private final Progress progress;
  private final Scenario scenario;
  private final @Nullable StoredRun earlier;
  private final Workspace.OpenPlant opened;
  private final FmuVariables variables;
  private final TrackingOptions options;

  ModelledPlant(Workspace workspace, Scenario scenario, @Nullable StoredRun earlier)
      throws IOException {
    this.workspace = workspace;
    this.scenario = scenario;
    this.earlier = earlier;
    progress = workspace.progress();
    opened = workspace.plant(scenario);
    variables = new FmuVariables(scenario, opened.fmu(), opened.file());
    options = withWeather(TrackingOptions.read(scenario, variables));
  }

  /**
   * Checks the plant's own weather, and measures the ends of its ranges that the scenario leaves
   * out.
   */
  private TrackingOptions withWeather(TrackingOptions given) {
    List<Band> open =
        given.problem().inputs().stream()
            .filter(range -> range.width() >= PlantDefaults.UNLIMITED)
            .toList();
    if (given.problem().operation().weather().isEmpty()) {
      return given;
    }
    TrackingSettings.Stepping stepping = given.settings().stepping();
    Scenario whole = scenario;
    for (Band seen :
        WeatherProbe.ranges(
            new FmuTestbed(variables.plant(), given.problem(), workspace.workers()),
            requireNonNullElse(stepping.step(), WEATHER_STEP))) {
      Band range =
          open.stream().filter(one -> one.name().equals(seen.name())).findAny().orElse(null);
      if (range != null) {
        whole =
            whole
                .given(
                    seen.name(),
                    range.min() <= -PlantDefaults.UNLIMITED ? seen.min() : null,
                    "plant",
                    "disturbances",
                    seen.name(),
                    "min")
                .given(
                    seen.name(),
                    range.max() >= PlantDefaults.UNLIMITED ? seen.max() : null,
                    "plant",
                    "disturbances",
                    seen.name(),
                    "max");
      }
    }
    return TrackingOptions.read(whole, variables);
  }

  @Override
  public String name() {
    return String.valueOf(scenario.plantFile().getFileName());
  }

  @Override
  public PlantVariables variables() {
    return variables;
  }

  @Override
  public TrackingOptions options() {
    return options;
  }

  @Override
  public List<String> unusedKeys() {
    return scenario.has("goal.duty")
        ? List.of()
        : ReadingKeys.ALL.stream().map(key -> "plant." + key).toList();
  }

  @Override
  public FmuTestbed testbed() {
    return new FmuTestbed(variables.plant(), options.problem(), workspace.workers());
  }

  @Override
  public Map<String, String> trialValues() {
    return variables.trialValues();
  }

  @Override
  public TrackingDesigner.Result design(Consumer<String> notes) throws IOException {
    warnOfLimits();
    var meter =
        new DesignMeter(
            testbed(), options.budget(), text -> progress.begin(text, 1), System::nanoTime);
    Consumer<String> stages =
        stage ->
            progress.begin(
                stage
                    + (meter.steps() > 1
                        ? " (after " + DesignMeter.count(meter.steps()) + " steps)"
                        : ""),
                1);
    TrackingDesigner.Result result =
        earlier == null
            ? TrackingDesigner.design(meter, options.settings(), stages)
            : redesign(earlier, meter, stages, notes);
    stages.accept("The design is done");
    if (meter.isSpent()) {
      progress.warn("control.budget ended the search, so this is the best design until then");
    }
    warnOfChoices(result.campaign());
    return result;
  }

  private TrackingDesigner.Result redesign(
      StoredRun run, Testbed testbed, Consumer<String> stages, Consumer<String> notes)
      throws IOException {
    TrackingPart stored = run.summary().tracking();
    Optional<String> changed = run.changed(scenario, DEFINING_KEYS);
    if (stored == null || changed.isPresent()) {
      notes.accept(
          "Explored the plant afresh, since "
              + changed
                  .map(key -> key + " has changed.")
                  .orElse("the run has no set-point controller."));
      return TrackingDesigner.design(testbed, options.settings(), stages);
    }
    var before =
        new Redesigner.Earlier(
            new ModelledPlant(workspace, run.scenario(), null).options.problem(),
            DrivenTwin.read(run.file(RunFiles.TWIN)),
            stored.tuning(),
            stored.subSteps(),
            stored.twin().samples(),
            stored.twin().rounds(),
            run.has(RunFiles.DATA) ? Exploration.FORMAT.read(run.file(RunFiles.DATA)) : null);
    TrackingSettings settings =
        run.scenario().has("trials.vary")
            ? options.settings()
            : options.settings().withParameters(varied(stored));
    return new Redesigner(testbed, settings, before, stages, notes).design();
  }

  @Override
  public Campaign storedCampaign(Summary stored) {
    TrackingPart part = requireNonNull(stored.tracking());
    int subSteps = requireNonNullElse(options.settings().stepping().subSteps(), part.subSteps());
    warnOfLimits();
    var conditions = new Plant.Conditions(stored.plant().step(), subSteps, Map.of());
    // A revised plant keeps the run's tolerance, however much more its loads move it.
    Pace pace = requireNonNullElse(part.pace(), Pace.UNKNOWN);
    if (pace.loadErrors().isEmpty()) {
      pace = LoadProbe.pace(testbed(), conditions, pace.deadTime()).withMotion(pace.slowest());
    }
    return options.settings().campaign(options.problem(), conditions, varied(part)).inService(pace);
  }

  /**
   * What an earlier run's trials changed, about this plant's own values, unless the scenario names
   * others.
   */
  private List<Parameter> varied(TrackingPart stored) {
    List<Parameter> present = options.settings().parameters();
    if (!options.settings().screened()) {
      return present;
    }
    List<Parameter> parameters = new ArrayList<>();
    for (TrackingPart.Varied varied : stored.chosen()) {
      present.stream()
          .filter(parameter -> parameter.name().equals(varied.name()))
          .findFirst()
          .map(
              whole ->
                  varied.change() < 0.999 * whole.change()
                      ? whole.scaled(varied.change() / whole.change())
                      : whole)
          .ifPresentOrElse(
              parameters::add,
              () ->
                  progress.warn(
                      "this plant has no parameter %s to change".formatted(varied.name())));
    }
    return parameters;
  }

  @Override
  public Stages.Design handOver(TrackingDesigner.Result result) throws IOException {
    TrackingDesign design = result.design();
    Map<String, Object> start = variables.typedStart();
    design.problem().disturbances().forEach(d -> start.put(d.range().name(), d.start()));
    design.problem().operation().weather().forEach(start::remove);
    design.problem().loads().forEach(load -> start.put(load.range().name(), load.start()));
    Handover handover = Handover.of(opened, TrackingSummariser.labels(this).byName(), start);
    return new Stages.Design(
        handover.labelled(ControllerFmu.of(design)),
        handover,
        controller ->
            SystemSsp.of(opened.file(), controller, design)
                .withPlantStart(start)
                .withModelExchange(variables.isModelExchange())
                .withSubSteps(result.campaign().conditions().subSteps()));
  }

  @Override
  public List<Parameter> marginParameters(Campaign campaign) {
    return campaign.parameters().stream()
        .map(p -> variables.defaults().unconfined(p.name()))
        .toList();
  }

  @Override
  public TwinCheck check(TrackingDesigner.Result result) {
    return TwinCheck.of(testbed(), result);
  }

  @Override
  public @Nullable MeasuredTwin measured() {
    return null;
  }

  @Override
  public Scenario keep(Path folder, TrackingDesigner.@Nullable Result result) throws IOException {
    if (result != null) {
      result.design().twin().write(folder.resolve(RunFiles.TWIN));
      if (result.exploration() != null) {
        Exploration.FORMAT.write(folder.resolve(RunFiles.DATA), result.exploration());
      }
    }
    return RunFiles.keepFmu(
        options.spelledOut(scenario, result == null ? null : result.campaign().conditions()),
        opened.file(),
        folder);
  }

  private void warnOfLimits() {
    for (Band range :
        options.problem().driven().stream().filter(one -> variables.isInput(one.name())).toList()) {
      Band declared = variables.defaults().declared(range.name());
      if (declared.excess(range.min()) > 0 || declared.excess(range.max()) > 0) {
        progress.warn(
            "%s goes from %s to %s, but %s declares its limits as %s to %s"
                .formatted(
                    range.name(),
                    Numbers.plain(range.min()),
                    Numbers.plain(range.max()),
                    name(),
                    Numbers.plain(declared.min()),
                    Numbers.plain(declared.max())));
      }
    }
  }

  private void warnOfChoices(Campaign campaign) {
    Plant.Conditions conditions = campaign.conditions();
    if (options.settings().stepping().subSteps() == null && conditions.subSteps() > 1) {
      progress.warn(
          "the plant's own solver is unstable at a step of %s s, so it takes %s sub-steps; your host must step it as finely"
              .formatted(Numbers.plain(conditions.step()), conditions.subSteps()));
    }
    if (requireNonNullElse(campaign.hold(), 0.0) / conditions.step() > Campaign.MAX_HOLD) {
      progress.warn(
          "trials.hold is cut to the limit of 100,000 steps, or %s s"
              .formatted(Numbers.plain(Campaign.MAX_HOLD * conditions.step())));
    }
    for (Parameter parameter : campaign.tried(options.trials())) {
      if (!options.settings().parameters().contains(parameter)) {
        progress.warn(
            "trials change %s by only %s%%, since 10%% would make it another plant; name it in trials.vary to try that"
                .formatted(parameter.name(), Numbers.rounded(100 * parameter.change(), 2)));
      }
    }
    if (campaign.parameters().isEmpty() && options.settings().screened()) {
      progress.warn(
          "the plant has no parameter with an effect, so trials differ only in their set points and loads");
    }
  }
}
