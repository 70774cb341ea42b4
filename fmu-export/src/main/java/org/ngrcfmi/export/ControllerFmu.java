package org.ngrcfmi.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.law.Forecast;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.internal.Archive;
import org.ngrcfmi.export.internal.FmuModel;
import org.ngrcfmi.export.internal.NativeBuild;
import org.ngrcfmi.export.internal.Platform;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.twin.Twin;

/**
 * Writes a controller as an FMU for co-simulation and model exchange that needs no JVM. Immutable.
 * The same design always gives the same bytes, and writing needs no compiler.
 */
public final class ControllerFmu {
  /** The value of the output {@code phase} from the switch until the target is reached. */
  public static final int PHASE_TRANSITION = Phase.TRANSITION.code();

  /** The value of the output {@code phase} in a fault. */
  public static final int PHASE_FAULT = Phase.FAULT.code();

  public static final String ENABLE = "enable";
  public static final String PHASE = "phase";
  public static final String OUTPUT_DELAY = "outputDelay";
  public static final String GAIN = "gain";
  public static final String FAULT = "fault";
  public static final String DETUNE = "detune";

  public static final String PREVIEW_STEP = "previewStep";

  /**
   * A future value of this size or more is not given, like one that is NaN. The inputs start at it.
   */
  public static final double NOT_GIVEN = Forecast.NOT_GIVEN;

  static final String IDENTIFIER = "NgrcController";

  /** The default experiment. Many hosts divide it into 500 steps, and ignore its step size. */
  private static final int DEFAULT_SAMPLES = 500;

  final Packable controller;
  private final Map<String, Label> labels;
  private final Map<String, Map<String, String>> baseUnits;

  /** What the plant says of one of its variables. Either text may be empty. */
  public record Label(String unit, String description) {}

  private ControllerFmu(
      Packable controller, Map<String, Label> labels, Map<String, Map<String, String>> baseUnits) {
    this.baseUnits = baseUnits;
    this.controller = controller;
    this.labels = Map.copyOf(labels);
  }

  public static ControllerFmu of(ControllerDesign design) {
    return new ControllerFmu(new PackableTransition(design, null), Map.of(), Map.of());
  }

  public static ControllerFmu of(TrackingDesign design) {
    return of(design, List.of());
  }

  /** {@code remarks} are paragraphs for its documentation, such as how it was tried. */
  public static ControllerFmu of(TrackingDesign design, List<String> remarks) {
    return new ControllerFmu(
        new PackableTracking(design, List.copyOf(remarks)), Map.of(), Map.of());
  }

  /** The name of the input that takes a plant's signal. */
  public static String measurement(String signal) {
    return "y_" + signal;
  }

  /** The name of the input that takes the set point of a plant's signal. */
  public static String setPoint(String signal) {
    return "r_" + signal;
  }

  /** The name of the output that drives a plant's input. */
  public static String command(String actuator) {
    return "u_" + actuator;
  }

  /** The name of the output that says where a plant's signal should be. */
  public static String reference(String signal) {
    return "ref_" + signal;
  }

  /** The name of the output that says what the controller believes a plant's signal to be. */
  public static String estimate(String signal) {
    return "est_" + signal;
  }

  /** The name of the input that takes the command that really acts on a plant's input. */
  public static String applied(String actuator) {
    return "applied_" + actuator;
  }

  /**
   * The name of the input that takes what another will be in {@code k} times {@code previewStep},
   * from 1.
   */
  public static String ahead(String input, int k) {
    return "ahead_%s[%s]".formatted(input, k);
  }

  /**
   * The inputs that have a future: the set points, the measured disturbances, and then the edges
   * and the prices.
   */
  public static List<String> forecast(TrackingProblem problem) {
    return Stream.of(
            problem.track().stream().map(range -> setPoint(range.name())),
            problem.disturbances().stream().map(d -> measurement(d.range().name())),
            problem.operation().moving().stream().map(Operation.Moving::input))
        .flatMap(names -> names)
        .toList();
  }

  /** The name of the tunable parameter below which a command does not go. */
  public static String lower(String actuator) {
    return "lower_" + actuator;
  }

  public static String upper(String actuator) {
    return "upper_" + actuator;
  }

  /** Carries units and descriptions over from the plant, by the plant's variable names. */
  public ControllerFmu withLabels(Map<String, Label> plantLabels) {
    return new ControllerFmu(controller, plantLabels, baseUnits);
  }

  /** Defines the labels' units as the plant does. Some hosts refuse to connect them otherwise. */
  public ControllerFmu withUnitsOf(PlantDescription plant) {
    return new ControllerFmu(controller, labels, plant.component.baseUnits);
  }

  /** Lets the FMU's documentation page say what it was trained on and what it is planned to do. */
  public ControllerFmu withOrigin(Twin twin, Plan plan) {
    if (!(controller instanceof PackableTransition transition)) {
      throw new InvalidInputException("a set-point controller follows no plan");
    }
    if (!plan.wasMadeBy(twin)) {
      throw new InvalidInputException("the plan was made with another twin; plan again");
    }
    var origin = new PackableTransition.Origin(twin, plan);
    return new ControllerFmu(
        new PackableTransition(transition.design(), origin), labels, baseUnits);
  }

  /**
   * Replaces {@code file} atomically.
   *
   * @return the platforms that it has binaries for, such as linux64; sources are always packed
   */
  public List<String> write(Path file) throws IOException {
    List<Variable> variables = variables();
    Archive extras =
        new Archive()
            .put("resources/law.bin", controller.resource())
            .put("documentation/index.html", ControllerPage.of(controller, variables));
    Archive runtime = NativeBuild.runtime();
    model().pack(runtime, extras).writeZip(file);
    return NativeBuild.platforms(runtime).stream().map(Platform::fmiName).toList();
  }

  /** Writes only what this machine needs to run it, as an unpacked FMU. That is far quicker. */
  public void writeRunnable(Path folder) throws IOException {
    model()
        .pack(
            NativeBuild.runtimeHere(),
            new Archive().put("resources/law.bin", controller.resource()))
        .writeFolder(folder);
  }

  private FmuModel model() {
    return new FmuModel(
        IDENTIFIER,
        controller.purpose(),
        controller.step(),
        DEFAULT_SAMPLES * controller.step(),
        variables(),
        baseUnits,
        FmuModel.Stepping.SAMPLED);
  }

  List<Variable> variables() {
    return controller.variables(new ControllerVariables(labels));
  }
}
