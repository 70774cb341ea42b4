package org.ngrcfmi.app.tracking;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.predict.Doubts;
import org.ngrcfmi.app.predict.Training;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Stages;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.PlantVariables;
import org.ngrcfmi.app.scenario.ReadingKeys;
import org.ngrcfmi.app.scenario.RecordedVariables;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.scenario.TrackingOptions;
import org.ngrcfmi.app.source.Handover;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.RecordingReader;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.data.TimeHints;
import org.ngrcfmi.experiment.FmuTestbed;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.export.SystemSsp;
import org.ngrcfmi.export.TwinFmu;
import org.ngrcfmi.learn.Identifier;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.track.EnsembleDesigner;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.TwinCheck;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.StoredTwin;

/** A plant that is known by its recordings. The other twins of its ensemble stand in for it. */
@SuppressWarnings("deprecation")
public final class RecordedPlant implements TrackingPlant {
  /** What a verdict on this plant does not say. */
  public static final String NO_PLANT =
      "No plant was tried. The trials ran on twins of the same data that the controller was designed on. They cannot show what those data do not, so try it with care.";

  /** The most rows of a recording that are drawn beside the twin. */
  private static final int SHOWN_ROWS = 3000;

  private final Workspace workspace;
  private final Scenario scenario;
  private final String name;
  private final @Nullable Recordings data;
  private final @Nullable StoredRun earlier;
  private RecordedVariables variables;
  private @Nullable MeasuredTwin twin;

  private RecordedPlant(
      Workspace workspace,
      Scenario given,
      RecordedVariables variables,
      @Nullable Recordings data,
      @Nullable StoredRun earlier) {
    this.workspace = workspace;
    this.variables = variables;
    this.data = data;
    this.earlier = earlier;
    name = variables.name();
    if (given.has("plant.inputs")) {
      throw given
          .at("plant", "inputs")
          .error("cannot hold a recorded input; name it under plant.disturbances");
    }
    if (given.has("plant.loads")) {
      throw given
          .at("plant", "loads")
          .error("needs a model of the plant; name a recorded input under plant.disturbances");
    }
    // The twin predicts all of its signals, and needs all of its inputs.
    Scenario whole = given.set(name, variables.outputs(), "plant", "signals");
    Set<String> named = Set.copyOf(namedInputs(given));
    for (String input : given.has("plant.actuators") ? variables.inputs() : List.<String>of()) {
      whole =
          named.contains(input) ? whole : whole.set(name, Map.of(), "plant", "disturbances", input);
    }
    scenario = whole;
    options();
  }

  /**
   * Reads the scenario's recordings. The twin is learned when it is needed, unless the earlier run
   * has it.
   */
  static RecordedPlant read(Workspace workspace, Scenario scenario, @Nullable StoredRun earlier)
      throws IOException {
    if (scenario.at("plant", "actuators").entries().isEmpty()) {
      throw new InvalidInputException(
          "name the column that the controller is to command, with --actuator INPUT=MIN:MAX or under plant.actuators");
    }
    Node plant = scenario.at("plant");
    Double step = plant.get("step").optional(Node::positive);
    TimeHints hints = ReadingKeys.hints(plant, step);
    List<Path> files = scenario.recordings();
    Recordings logged =
        new RecordingReader(namedInputs(scenario), namedSignals(scenario), null, step, hints)
            .read(
                files.stream().map(RecordingReader.Source::of).toList(),
                workspace.progress()::warn);
    Recordings data = Identifier.withoutSetPoints(logged, workspace.progress()::warn);
    String name =
        files.get(0).getFileName()
            + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "");
    List<Spread> spreads = Spread.ofColumns(data.runs().stream().map(Run::inputs).toList());
    var plantOf =
        new RecordedPlant(
            workspace,
            scenario,
            new RecordedVariables(name, data.signals(), data.inputs(), spreads, List.of()),
            data,
            earlier);
    if (earlier != null
        && earlier.has(RunFiles.TWIN)
        && earlier
            .changed(scenario, "recordings", "time", "time-unit", "date-order", "sheet", "step")
            .isEmpty()) {
      MeasuredTwin stored = StoredTwin.read(earlier.file(RunFiles.TWIN)).measured();
      if (stored != null
          && stored.causal().twin().signals().equals(data.signals())
          && Set.copyOf(stored.causal().twin().inputs()).equals(Set.copyOf(data.inputs()))) {
        plantOf.adopt(stored);
      }
    }
    return plantOf;
  }

  /** The plant that a stored twin stands for. The twin of a set-point run is its own ensemble. */
  public static RecordedPlant of(Workspace workspace, Scenario scenario, Path file)
      throws IOException {
    StoredTwin stored = StoredTwin.read(file);
    MeasuredTwin twin = stored.explored() != null ? alone(stored.explored()) : stored.measured();
    if (twin == null) {
      throw new InvalidInputException(
          file
              + " is a twin of regimes, which holds no set points; train with --input and no --parameter, or use 'ngrc run PLANT --track'");
    }
    var plant =
        new RecordedPlant(
            workspace, scenario, variablesOf("" + file.getFileName(), twin), null, null);
    plant.adopt(twin);
    return plant;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public PlantVariables variables() {
    return variables;
  }

  @Override
  public TrackingOptions options() {
    return TrackingOptions.read(scenario, variables);
  }

  @Override
  public List<String> unusedKeys() {
    return List.of(
        "control.budget",
        "plant.model",
        "plant.start-values",
        "plant.interface",
        "plant.solver",
        "plant.tolerance",
        "plant.sub-steps",
        "plant.timeout",
        "trials.start-values",
        "trials.start-ranges");
  }

  @Override
  public FmuTestbed testbed() {
    return new FmuTestbed(designer(), options().problem(), workspace.workers());
  }

  @Override
  public Map<String, String> trialValues() {
    return Map.of();
  }

  @Override
  public TrackingDesigner.Result design(Consumer<String> notes) {
    TrackingPart stored = earlier == null ? null : earlier.summary().tracking();
    if (earlier != null) {
      notes.accept(
          twin != null
              ? "Kept the run's twin, and learned nothing anew."
              : "Learned a new twin, since the run has none of these recordings and columns.");
    }
    EnsembleDesigner designer = designer();
    TrackingOptions options = options();
    requireTrust(options.problem());
    for (Band range :
        Stream.concat(options.problem().track().stream(), options.problem().inputs().stream())
            .toList()) {
      Spread seen = measured().recorded(range.name());
      if (seen.isExceededBy(range.min(), range.max())) {
        workspace
            .progress()
            .warn(
                "%s was recorded only from %s to %s; beyond that, the twin and its trials are guesses"
                    .formatted(
                        range.name(),
                        Numbers.rounded(seen.min(), 4),
                        Numbers.rounded(seen.max(), 4)));
      }
    }
    TrackingDesign design =
        designer.design(
            testbed(),
            options.settings(),
            stored == null ? Tuning.USUAL : stored.tuning(),
            stage -> workspace.progress().begin(stage, 1));
    return new TrackingDesigner.Result(
        design,
        designer.campaign(options.settings()),
        data == null ? 0 : data.runs().stream().mapToInt(Run::samples).sum(),
        0);
  }

  @Override
  public Campaign storedCampaign(Summary stored) {
    return designer().campaign(options().settings());
  }

  /** The system has the twin as its plant. */
  @Override
  public Stages.Design handOver(TrackingDesigner.Result result) throws IOException {
    Path standIn = workspace.newFolder().resolve("twin.fmu");
    TwinFmu.write(Simulator.of(measured()), standIn);
    return new Stages.Design(
        ControllerFmu.of(result.design(), List.of(NO_PLANT)),
        Handover.NONE,
        controller -> SystemSsp.of(standIn, controller, result.design()));
  }

  @Override
  public List<Parameter> marginParameters(Campaign campaign) {
    return List.of(EnsembleDesigner.GAIN);
  }

  @Override
  public TwinCheck check(TrackingDesigner.Result result) {
    Recordings all = requireNonNull(data);
    Run longest = Collections.max(all.runs(), Comparator.comparingInt(Run::samples));
    Run shown = longest.slice(0, Math.min(SHOWN_ROWS, longest.samples()));
    return TwinCheck.of(measured().causal().twin().withInputs(all.inputs()), all.signals(), shown);
  }

  @Override
  public MeasuredTwin measured() {
    if (twin == null) {
      Recordings all = requireNonNull(data);
      workspace
          .progress()
          .begin(
              "Learning %s under %s"
                  .formatted(String.join(", ", all.signals()), String.join(", ", all.inputs())),
              1);
      adopt(
          requireNonNull(
              new Training(all, reason -> {}, workspace.progress()::warn).driven().measured()));
    }
    return requireNonNull(twin);
  }

  @Override
  public Scenario keep(Path folder, TrackingDesigner.@Nullable Result result) throws IOException {
    if (twin != null) {
      twin.write(folder.resolve(RunFiles.TWIN));
    }
    List<Path> files = scenario.recordings();
    List<String> copies = RunFiles.copies(files);
    for (int i = 0; i < files.size(); i++) {
      Path file = files.get(i);
      AtomicFile.write(folder.resolve(copies.get(i)), out -> Files.copy(file, out));
    }
    return options()
        .spelledOut(scenario, null)
        .set(name, copies, "plant", "recordings")
        .set(name, requireNonNull(data).step(), "plant", "step");
  }

  /** Trials on an ensemble prove nothing if all of it may be wrong in the same way. */
  private void requireTrust(TrackingProblem problem) {
    MeasuredTwin learned = measured();
    boolean trusted =
        learned.selection().adequate()
            && problem.actuators().stream()
                .noneMatch(actuator -> learned.unexcited().containsKey(actuator.name()));
    String doubt = Doubts.of(learned).orElse("");
    if (!trusted && !scenario.allowsUntrusted()) {
      throw new GoalNotMetException(
          doubt
              + ", so trials on its ensemble would prove little; --allow-untrusted goes on anyway\n"
              + String.join("\n", learned.selection().reasons()));
    }
    if (!trusted) {
      workspace.progress().warn(doubt + ", so a pass on its ensemble proves little");
    }
  }

  private void adopt(MeasuredTwin learned) {
    twin = learned;
    variables = variablesOf(name, learned);
  }

  private EnsembleDesigner designer() {
    return new EnsembleDesigner(measured(), options().problem());
  }

  private static RecordedVariables variablesOf(String name, MeasuredTwin twin) {
    DrivenTwin own = twin.causal().twin();
    return new RecordedVariables(
        name, own.signals(), own.inputs(), twin.inputSpreads(), EnsembleDesigner.sensors(twin));
  }

  private static List<String> namedInputs(Scenario scenario) {
    return Stream.of("actuators", "disturbances")
        .flatMap(role -> scenario.at("plant", role).entries().keySet().stream())
        .toList();
  }

  /** Those of {@code plant.signals} and all that other keys name; none stands for every column. */
  private static List<String> namedSignals(Scenario scenario) {
    Stream<String> listed =
        Stream.of("signals", "sensors")
            .flatMap(key -> PlantSettings.names(scenario.at("plant", key)).stream());
    Stream<String> bounded =
        Stream.of(
                scenario.at("goal", "track"),
                scenario.at("goal", "keep"),
                scenario.at("plant", "fails-when"))
            .flatMap(bands -> bands.entries().keySet().stream());
    return scenario.has("plant.signals")
        ? Stream.concat(listed, bounded).distinct().toList()
        : List.of();
  }

  private static MeasuredTwin alone(DrivenTwin twin) {
    List<Double> none = Collections.nCopies(twin.signals().size(), 0.0);
    return new MeasuredTwin(
        new MeasuredTwin.Fit(twin, false, 0),
        null,
        null,
        List.of(twin),
        twin.signalSpreads(),
        twin.inputSpreads(),
        twin.signalSpreads().stream().map(Spread::mean).toList(),
        none,
        none,
        new Selection(0, true, List.of()));
  }
}
