package org.ngrcfmi.app.run;

import com.fasterxml.jackson.annotation.JsonValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.VersionedJson;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.track.Baseline;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.twin.FeatureMap;

/**
 * The content of {@code summary.json}. A run that stopped has only the parts that it reached.
 *
 * @param verdict the result in one sentence, or why the run stopped and what to change
 * @param tracking for a set-point controller, in place of the outcomes, the twin and the goal
 * @param baseline a set-point controller beside a tuned PID
 * @param controllerDigest tells the run's {@code controller.fmu} from any other
 * @param reuse after {@code tune}, what was kept of the earlier run and what was done anew
 */
public record Summary(
    String scenario,
    String description,
    Status status,
    String verdict,
    @Nullable Outcomes controlled,
    @Nullable Outcomes uncontrolled,
    PlantPart plant,
    @Nullable TwinPart twin,
    @Nullable GoalPart goal,
    @Nullable ControlPart control,
    @Nullable TrackingPart tracking,
    @Nullable Baseline baseline,
    @Nullable Margins margins,
    @Nullable String controllerDigest,
    @Nullable String reuse,
    List<String> warnings) {
  private static final VersionedJson<Summary> FORMAT =
      new VersionedJson<>("ngrc-run", 1, Summary.class);

  /** How a run ended. */
  public enum Status {
    /** Every controlled trial was fast, or for a set-point controller passed. */
    MET,
    NOT_MET,
    /** It ended before the trials, and exported nothing. */
    STOPPED;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** A plant variable; the unit and the description may be empty. */
  public record Quantity(String name, String unit, String description) {}

  /**
   * The plant, by the name of its file. Only a transition has a parameter. A step of 0 was not
   * found.
   */
  public record PlantPart(
      String name,
      double step,
      List<Quantity> signals,
      @Nullable Quantity parameter,
      @Nullable List<Quantity> changed) {
    public PlantPart(
        String name, double step, List<Quantity> signals, @Nullable Quantity parameter) {
      this(name, step, signals, parameter, null);
    }

    /** With the parameters that the margins change. */
    PlantPart withChanged(@Nullable List<Quantity> parameters) {
      return new PlantPart(name, step, signals, parameter, parameters);
    }
  }

  /** The twin, with the parameter's values that it learned from and how it was chosen. */
  public record TwinPart(
      List<Double> trainingValues,
      FeatureMap features,
      int featureCount,
      double ridge,
      @Nullable Double heldOutError,
      List<String> reasons) {}

  /**
   * The goal as it was resolved.
   *
   * @param window the window that a request led to
   * @param twinRegime what the twin does at the target, such as "period 3"
   * @param plantRegime what the plant does there; null for a set point
   * @param range the parts of a goal's range, with the twin's regime in each and whether it is
   *     served; null without a range
   */
  public record GoalPart(
      double from,
      double to,
      @Nullable String window,
      String observe,
      List<String> objectives,
      double tolerance,
      String twinRegime,
      @Nullable String plantRegime,
      boolean trusted,
      String trustReason,
      @Nullable List<RegimeRange.Part> range) {}

  /** The controller, and the master that it was tried under. */
  public record ControlPart(
      String law,
      List<String> reasons,
      @Nullable Double gain,
      boolean filtered,
      List<SensorPart> sensors,
      List<ActuatorPart> actuators,
      String order,
      int outputDelay,
      List<String> platforms,
      @Nullable Start start) {}

  /**
   * How a transition's controller starts.
   *
   * @param longestWait samples from enabling to the switch
   * @param urgent whether the plant runs away unless it is enabled at once
   */
  public record Start(int longestWait, boolean urgent) {}

  /** A measured signal and the deviation of its noise. */
  public record SensorPart(String signal, double noise) {}

  /** An actuator; a limit that it does not have is null. Loads are shares of its {@code scale}. */
  public record ActuatorPart(
      Quantity input,
      double neutral,
      double safe,
      @Nullable Double min,
      @Nullable Double max,
      @Nullable Double rate,
      @Nullable Double scale) {}

  public static Summary read(Path file) throws IOException {
    return FORMAT.read(file);
  }

  void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }
}
