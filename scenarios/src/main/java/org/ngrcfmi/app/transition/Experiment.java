package org.ngrcfmi.app.transition;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.ControlOptions;
import org.ngrcfmi.app.scenario.FmuVariables;
import org.ngrcfmi.app.scenario.GoalSettings;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrialSettings;
import org.ngrcfmi.app.source.Handover;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.trial.MarginTrials;
import org.ngrcfmi.app.transition.trial.Sequences;
import org.ngrcfmi.app.transition.trial.TransitionPlant;
import org.ngrcfmi.app.transition.trial.TrialMeasure;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.ngrcfmi.app.transition.trial.TrialRunner;
import org.ngrcfmi.app.transition.trial.TrialSetup;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.Law;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.learn.Learner;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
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

  /** Up to this many steps, optimising a worker's Java costs more than it saves. */
  private static final long BRIEF_STEPS = 3_000_000;

  /** A run with this many trials has time for two at each step of the search for margins. */
  private static final int MANY_TRIALS = 100;

  /** The most parameters whose margins are found unasked. */
  private static final int MAX_VARIED = 16;

  private final Workspace workspace;
  private final Scenario scenario;
  private final Workspace.OpenPlant opened;
  private final TransitionPlant plant;
  private final FmuVariables variables;
  private final TrialRunner runner;
  private final Progress progress;

  private Experiment(Workspace workspace, Scenario scenario, Workspace.OpenPlant opened) {
    this.workspace = workspace;
    this.scenario = scenario;
    this.opened = opened;
    progress = workspace.progress();
    plant = new TransitionPlant(opened.file().toString(), scenario.plant());
    runner = new TrialRunner(workspace.workers());
    variables = new FmuVariables(scenario, opened.fmu(), opened.file());
    variables.requireTransition();
    varied();
  }

  /** Opens the scenario's plant and checks the scenario's variable names against it. */
  public static Experiment of(Workspace workspace, Scenario scenario) throws IOException {
    return new Experiment(workspace, scenario, workspace.plant(scenario));
  }

  public TrialRunner runner() {
    return runner;
  }

  public Scenario scenario() {
    return scenario;
  }

  public TransitionPlant plant() {
    return plant;
  }

  /** The scenario's control options, within the limits that the plant declares. */
  public ControlOptions control() {
    return scenario.control().within(variables.defaults());
  }

  ControllerFmu.Label label(String variable) {
    return variables.label(variable);
  }

  /** Units and descriptions of the signals, inputs and actuators. */
  public Map<String, ControllerFmu.Label> labels() {
    return variables.labels(
        Stream.of(
                plant.settings().signals(),
                plant.settings().twinInputs(),
                scenario.control().actuatorNames())
            .flatMap(List::stream)
            .toList());
  }

  /** The start values of the trials' plant, in their own types. */
  public Map<String, Object> startValues() {
    Map<String, Object> values = variables.typedStart();
    values.put(plant.settings().parameter(), scenario.goal().from());
    return values;
  }

  public Handover handover() throws IOException {
    return Handover.of(
        opened, labels(), scenario.at("goal", "from").isPresent() ? startValues() : Map.of());
  }

  /** Whether trials integrate the plant's equations, and do not let it step itself. */
  public boolean isModelExchange() {
    return variables.isModelExchange();
  }

  /** Whether the parameter can change during a run. */
  public boolean isSwitchable() {
    return variables.defaults().isDrivable(plant.settings().parameter());
  }

  /**
   * Starts the workers early. They have little Java to run if the trials are few and the plant
   * steps itself.
   */
  public void startWorkers() {
    long steps = (long) scenario.trials().count() * scenario.trials().steps();
    workspace.workers().setBrief(steps <= BRIEF_STEPS && !isModelExchange());
    workspace.workers().start(plant.timeout(), 0);
  }

  public Recordings recordings() {
    return workspace.once(recordingKey(), () -> recorder().record());
  }

  /** Runs in which the actuators were excited; none if the law needs none. */
  public List<Run> excitation() {
    return workspace.once(
        excitationKey(), () -> new Exciter(recorder(), recordings(), excited()).record());
  }

  /** The actuators whose effect the law needs to know. */
  private List<Actuator> excited() {
    ControlOptions control = control();
    return control.law() == Law.PROPORTIONAL || control.law() == Law.SWITCH
        ? List.of()
        : control.actuators(this::resting);
  }

  List<Object> excitationKey() {
    return List.of("excitation", recordingKey(), excited());
  }

  public Twin twin() {
    return workspace.once(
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
    return workspace.once(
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
    if (scenario.at("plant", "actuators").entries().isEmpty() && !isSwitchable()) {
      throw scenario
          .at("plant", "parameter")
          .error(
              "is fixed during a run, so the controller cannot command it; name the plant's inputs under 'plant.actuators'");
    }
    // Sensors and the gain do not change what the actuators can follow.
    ControlOptions control = control();
    return workspace.once(
        List.of("plan", twinKey(), scenario.goal(), control.actuators(), "" + control.law()),
        () -> {
          ControlSettings settings = controlSettings();
          ResolvedGoal resolved = resolved();
          progress.begin("Planning", 1);
          Plan plan = resolved.plan(twin(), settings, scenario.goal().allowUntrusted());
          progress.advance();
          if (resolved.isDistrusted()) {
            progress.warn(resolved.distrust(twin()));
          }
          return plan;
        });
  }

  public ControllerDesign design() {
    return workspace.once(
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
    return workspace.once(
        List.of("export", design()),
        () -> {
          Path file = workspace.newFolder().resolve("controller.fmu");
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
    TrueTarget finder = finder(goal);
    return workspace.once(
        List.of("target", recordingKey(), finder), () -> finder.find(runner, usual, progress));
  }

  /**
   * The requests of a goal with a range, and else null. Each leaves time for the controller's wait.
   */
  public @Nullable Sequences sequences(
      Goal goal, List<Spread> usual, TrialSettings trials, int longestWait) {
    RegimeRange range = goal.range();
    if (range == null) {
      return null;
    }
    var pool = new RequestPool(finder(goal), range);
    return new Sequences(
        workspace.once(
            List.of("requests", recordingKey(), pool), () -> pool.find(runner, usual, progress)),
        trials.requests(),
        false,
        requestSteps(goal, trials, longestWait));
  }

  private int requestSteps(Goal goal, TrialSettings trials, int longestWait) {
    return longestWait
        + (int) Math.ceil(goal.schedule().end() / plant.settings().step())
        + trials.steps();
  }

  /**
   * Asks the controller of a range for each value in turn, in one simulation.
   *
   * @return the observed signal and the phase under each request that the plant lived through
   */
  public List<Series> tour(List<Double> values) {
    int steps = requestSteps(plan().goal(), scenario.trials(), design().longestWait());
    TrialSetup setup = plain(List.of(), Sequences.through(values, steps)).with(wiring());
    progress.begin("Asking for each regime in turn", 1);
    Series rows = runner.tour(setup);
    progress.advance();
    return IntStream.range(0, rows.rows() / steps)
        .mapToObj(i -> rows.slice(i * steps, (i + 1) * steps))
        .toList();
  }

  private TrueTarget finder(Goal goal) {
    return new TrueTarget(
        plant, goal, scenario.trials().startRanges(), isSwitchable(), scenario.seed());
  }

  public TrialSetup setup(boolean controlled) {
    int wait = design().longestWait();
    TrialSetup plain =
        plain(
            target().runs(),
            sequences(plan().goal(), twin().coverage().signals(), scenario.trials(), wait));
    return controlled ? plain.with(wiring()) : plain;
  }

  private TrialSetup plain(List<Series> target, @Nullable Sequences sequences) {
    return new TrialSetup(
        plant,
        design().isUrgent() ? scenario.trialsAtOnce() : scenario.trials(),
        scenario.seed(),
        plan().goal(),
        target,
        twin().coverage().signals(),
        isSwitchable(),
        sequences,
        null);
  }

  private TrialSetup.Controller wiring() {
    return new TrialSetup.Controller(
        controller().file().toString(),
        control().sensors(),
        design().actuators(),
        actuatorScales(),
        design().longestWait());
  }

  /**
   * The trials with these numbers, counted from 0. A trial's result depends on its number alone.
   */
  public List<TrialResult> trials(
      boolean controlled, int[] numbers, @Nullable TrialMeasure measure) {
    TrialSetup setup = setup(controlled);
    progress.begin(controlled ? "Trials with control" : "Trials without control", numbers.length);
    return runner.trials(setup, numbers, measure, progress::advance);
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

  /** The largest changes that the controller passes. */
  public Margins margins() {
    int count = scenario.trials().count() >= MANY_TRIALS ? 2 : 1;
    return new MarginTrials(runner, setup(true), count).margins(varied());
  }

  /**
   * The parameters that margins are found for: those of {@code trials.vary}, or the model's own.
   */
  private List<Parameter> varied() {
    var defaults =
        new PlantDefaults(
            variables.plant().withMoreStartValues(variables.trialValues()), opened.fmu());
    Node vary = scenario.at("trials").get("vary");
    if (vary.isPresent()) {
      return PlantSettings.names(vary).stream()
          .map(name -> vary.checked(() -> defaults.unconfined(name)))
          .toList();
    }
    return defaults.parameters().stream()
        .map(Parameter::name)
        .filter(
            name ->
                !plant.settings().twinInputs().contains(name)
                    && !scenario.control().actuatorNames().contains(name)
                    && !scenario.trials().startRanges().containsKey(name))
        .limit(MAX_VARIED)
        .map(defaults::unconfined)
        .toList();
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
    return variables.resting(
        new Band(actuator, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  private Recorder recorder() {
    return new Recorder(runner, plant, scenario.training(), scenario.seed(), progress);
  }

  List<Object> recordingKey() {
    return List.of("recordings", plant, scenario.training(), scenario.seed());
  }

  List<Object> twinKey() {
    return List.of("twin", recordingKey(), scenario.twin());
  }
}
