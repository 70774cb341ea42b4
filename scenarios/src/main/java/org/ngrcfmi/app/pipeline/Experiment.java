package org.ngrcfmi.app.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.ControlOptions;
import org.ngrcfmi.app.scenario.GoalSettings;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.trial.Plant;
import org.ngrcfmi.app.trial.TrialMeasure;
import org.ngrcfmi.app.trial.TrialResult;
import org.ngrcfmi.app.trial.TrialSetup;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.Law;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.learn.Learner;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.Target;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.twin.Twin;

/**
 * One scenario's steps. Each takes the earlier ones that it needs, and each is taken once: its
 * result is remembered under the settings that it depends on.
 */
public final class Experiment {
  /** A controller FMU in a temporary file, and the platforms that it has binaries for. */
  public record Exported(Path file, List<String> platforms, ControllerFmu fmu) {}

  private static final long BRIEF_STEPS = 3_000_000;

  /** A run with this many trials has time for two at each step of the search for margins. */
  private static final int MANY_TRIALS = 100;

  private final Pipeline pipeline;
  private final Scenario scenario;
  private final Pipeline.OpenPlant opened;
  private final Plant plant;
  private final PlantVariables variables;
  private final Progress progress;

  Experiment(Pipeline pipeline, Scenario scenario, Pipeline.OpenPlant opened) {
    this.pipeline = pipeline;
    this.scenario = scenario;
    this.opened = opened;
    progress = pipeline.progress();
    plant = new Plant(opened.file().toString(), scenario.plant());
    variables = new PlantVariables(opened.fmu(), scenario);
    variables.check(plant);
  }

  public Scenario scenario() {
    return scenario;
  }

  public Plant plant() {
    return plant;
  }

  /** The scenario's control options, within the limits that the plant declares. */
  public ControlOptions control() {
    return scenario.control().within(opened.fmu());
  }

  /** Units and descriptions of the signals, inputs and actuators. */
  public Map<String, ControllerFmu.Label> labels() {
    return variables.labels();
  }

  /** The start values of the trials' plant, in their own types. */
  public Map<String, Object> startValues() {
    Map<String, Object> values = variables.typed(plant.settings().startValues());
    values.putAll(plant.settings().inputs());
    values.putAll(variables.typed(scenario.trials().startValues()));
    values.put(plant.settings().parameter(), scenario.goal().from());
    return values;
  }

  public Handover handover() throws IOException {
    return Handover.of(
        opened, labels(), scenario.at("goal", "from").isPresent() ? startValues() : Map.of());
  }

  /** Whether trials integrate the plant's equations, and do not let it step itself. */
  public boolean isModelExchange() {
    return variables.interfaceType() == InterfaceType.MODEL_EXCHANGE;
  }

  /** Whether the parameter can change during a run. */
  public boolean isSwitchable() {
    return variables.isSwitchable();
  }

  /** Whether workers have little Java to run: the trials are few, and the plant steps itself. */
  public boolean isBrief() {
    long steps = (long) scenario.trials().count() * scenario.trials().steps();
    return steps <= BRIEF_STEPS && !isModelExchange();
  }

  public Recordings recordings() {
    return pipeline.once(recordingKey(), () -> recorder().record());
  }

  /** Runs in which the actuators were excited; none if the law needs none. */
  public List<Run> excitation() {
    ControlOptions control = control();
    if (control.law() == Law.PROPORTIONAL || control.law() == Law.SWITCH) {
      return List.of();
    }
    List<Actuator> actuators = control.actuators(this::resting);
    return pipeline.once(
        List.of("excitation", recordingKey(), actuators),
        () -> new Exciter(recorder(), recordings(), actuators).record());
  }

  public Twin twin() {
    return pipeline.once(
        twinKey(),
        () -> {
          Recordings recordings = recordings();
          progress.begin("Training", 1);
          Twin twin = Learner.learn(recordings, scenario.twin());
          progress.advance();
          return ResolvedGoal.holding(twin, plant.settings().inputs());
        });
  }

  public ResolvedGoal resolved() {
    GoalSettings goal = scenario.goal();
    ControlOptions control = control();
    return pipeline.once(
        List.of("resolved", twinKey(), goal, control.actuators()),
        () -> {
          Twin twin = twin();
          progress.begin("Judging the target", 1);
          ResolvedGoal resolved = ResolvedGoal.of(twin, goal, plant.settings().inputs(), control);
          progress.advance();
          return resolved;
        });
  }

  public Plan plan() {
    variables.checkActuators();
    // Sensors and the gain do not change what the actuators can follow.
    ControlOptions control = control();
    return pipeline.once(
        List.of("plan", twinKey(), scenario.goal(), control.actuators(), "" + control.law()),
        () -> {
          ControlSettings settings = controlSettings();
          ResolvedGoal resolved = resolved();
          progress.begin("Planning", 1);
          Plan plan = resolved.plan(twin(), settings, scenario.goal().allowUntrusted());
          progress.advance();
          if (!resolved.trust().trusted()) {
            progress.warn(resolved.distrust(twin()));
          }
          return plan;
        });
  }

  public ControllerDesign design() {
    return pipeline.once(
        List.of("design", twinKey(), scenario.goal(), control()),
        () -> {
          Plan plan = plan();
          progress.begin("Designing the controller", 1);
          ControllerDesign design = ControllerDesign.of(twin(), plan, controlSettings());
          progress.advance();
          return design;
        });
  }

  public Exported controller() {
    return pipeline.once(
        List.of("export", design()),
        () -> {
          Path file = pipeline.newFolder().resolve("controller.fmu");
          ControllerFmu fmu =
              handover().labelled(ControllerFmu.of(design()).withOrigin(twin(), plan()));
          return new Exported(file, fmu.write(file), fmu);
        });
  }

  /** What the recorded plant really does at the target. The twin's refusal of it comes first. */
  public Target target() {
    plan();
    return target(resolved().goal(), twin().coverage().signals());
  }

  /** The same for any goal, with no learning. {@code usual} is each signal's spread in training. */
  public Target target(Goal goal, List<Spread> usual) {
    var finder =
        new TrueTarget(
            plant, goal, scenario.trials().startRanges(), isSwitchable(), scenario.seed());
    return pipeline.once(
        List.of("target", recordingKey(), finder),
        () -> finder.find(pipeline.runner(), usual, progress));
  }

  public TrialSetup setup(boolean controlled) {
    var plain =
        new TrialSetup(
            plant,
            design().isUrgent() ? scenario.trialsAtOnce() : scenario.trials(),
            scenario.seed(),
            plan().goal(),
            target().runs(),
            twin().coverage().signals(),
            isSwitchable(),
            null);
    return controlled
        ? plain.with(
            new TrialSetup.Controller(
                controller().file().toString(),
                control().sensors(),
                design().actuators(),
                actuatorScales(),
                design().longestWait()))
        : plain;
  }

  /**
   * The trials with these numbers, counted from 0. A trial's result depends on its number alone.
   */
  public List<TrialResult> trials(
      boolean controlled, int[] numbers, @Nullable TrialMeasure measure) {
    TrialSetup setup = setup(controlled);
    progress.begin(controlled ? "Trials with control" : "Trials without control", numbers.length);
    List<TrialResult> results = new ArrayList<>();
    pipeline
        .runner()
        .trials(
            setup,
            numbers,
            measure,
            result -> {
              results.add(result);
              progress.advance();
            });
    return results;
  }

  /** Each actuator's range, or where it has none, how far training and excitation moved it. */
  public List<Double> actuatorScales() {
    List<Actuator> actuators = design().actuators();
    List<Run> excited = excitation();
    List<Double> scales = new ArrayList<>();
    for (int j = 0; j < actuators.size(); j++) {
      double range = actuators.get(j).max() - actuators.get(j).min();
      int input = twin().inputs().indexOf(actuators.get(j).name());
      scales.add(
          Double.isFinite(range)
              ? range
              : input >= 0
                  ? twin().coverage().inputs().get(input).width()
                  : excited.isEmpty()
                      ? 1
                      : Spread.ofColumns(excited.stream().map(Run::inputs).toList())
                          .get(twin().inputs().size() + j)
                          .width());
    }
    return scales;
  }

  /** The largest changes that the controller passes, unless the scenario asks for none. */
  public Optional<Margins> margins() {
    if (!scenario.wantsMargins()) {
      return Optional.empty();
    }
    TrialSetup setup = setup(true);
    List<Parameter> varied = variables.varied(plant);
    progress.begin("Finding the margins", 1);
    int count = scenario.trials().count() >= MANY_TRIALS ? 2 : 1;
    return Optional.of(
        Margins.search(varied, count, changes -> pipeline.runner().passes(setup, changes, count)));
  }

  private ControlSettings controlSettings() {
    return control().settings(this::resting, excitation());
  }

  /** Where an actuator rests unless the scenario says otherwise. */
  public double resting(String actuator) {
    PlantSettings settings = plant.settings();
    if (actuator.equals(settings.parameter())) {
      return scenario.goal().from();
    }
    Double held = settings.inputs().get(actuator);
    return held != null ? held : variables.startValue(actuator);
  }

  private Recorder recorder() {
    return new Recorder(pipeline.runner(), plant, scenario.training(), scenario.seed(), progress);
  }

  private List<Object> recordingKey() {
    return List.of("recordings", plant, scenario.training(), scenario.seed());
  }

  private List<Object> twinKey() {
    return List.of("twin", recordingKey(), scenario.twin());
  }
}
