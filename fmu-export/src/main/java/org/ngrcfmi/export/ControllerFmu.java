package org.ngrcfmi.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.export.ControllerPage.Origin;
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
  public static final String ENABLE = "enable";
  public static final String PHASE = "phase";
  public static final String OUTPUT_DELAY = "outputDelay";
  public static final String GAIN = "gain";

  private static final String IDENTIFIER = "NgrcController";
  private static final int SAMPLES_AFTER_SWITCH = 2000;

  private final ControllerDesign design;
  private final Map<String, Label> labels;
  private final @Nullable Origin origin;

  /** What the plant says of one of its variables. Either text may be empty. */
  public record Label(String unit, String description) {}

  private ControllerFmu(
      ControllerDesign design, Map<String, Label> labels, @Nullable Origin origin) {
    this.design = design;
    this.labels = Map.copyOf(labels);
    this.origin = origin;
  }

  public static ControllerFmu of(ControllerDesign design) {
    return new ControllerFmu(design, Map.of(), null);
  }

  /** The name of the input that takes a plant's signal. */
  public static String measurement(String signal) {
    return "y_" + signal;
  }

  /** The name of the output that drives a plant's input. */
  public static String command(String actuator) {
    return "u_" + actuator;
  }

  /** The name of the output that says where a plant's signal should be. */
  public static String reference(String signal) {
    return "ref_" + signal;
  }

  /** Carries units and descriptions over from the plant, by the plant's variable names. */
  public ControllerFmu withLabels(Map<String, Label> plantLabels) {
    return new ControllerFmu(design, plantLabels, origin);
  }

  /** Lets the FMU's documentation page say what it was trained on and what it is planned to do. */
  public ControllerFmu withOrigin(Twin twin, Plan plan) {
    if (!plan.wasMadeBy(twin)) {
      throw new InvalidInputException("the plan was made with another twin; plan again");
    }
    return new ControllerFmu(design, labels, new Origin(twin, plan));
  }

  /**
   * Replaces {@code file} atomically.
   *
   * @return the platforms that it has binaries for, such as linux64; sources are always packed
   */
  public List<String> write(Path file) throws IOException {
    List<Variable> variables = ControllerVariables.of(design, labels);
    Archive extras =
        new Archive()
            .put("resources/law.bin", design.resource())
            .put("documentation/index.html", ControllerPage.of(design, variables, origin));
    String description = origin == null ? "A controller learned from data" : origin.purpose();
    Archive runtime = NativeBuild.runtime();
    new FmuModel(IDENTIFIER, description, design.step(), stopTime(design), variables)
        .pack(runtime, extras)
        .writeZip(file);
    return NativeBuild.platforms(runtime).stream().map(Platform::fmiName).toList();
  }

  /** Long enough to see the transition and some of the hold. */
  static double stopTime(ControllerDesign design) {
    double thousands = Math.ceil((design.longestWait() + SAMPLES_AFTER_SWITCH) / 1000.0);
    return 1000 * thousands * design.step();
  }
}
