package org.ngrcfmi.experiment;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Parameter;

/** What a model description says of a set-point problem. None of the plant's code runs. */
public final class PlantDefaults {
  /** Tools write a limit at least this large where there is none. */
  public static final double UNLIMITED = 1e30;

  /** Names that tools give to settings of their own, and to initial states. */
  private static final Pattern NOT_PHYSICAL =
      Pattern.compile("(?i)(_|\\$).*|.*(_|\\b)(start|init|initial)(_.*|\\[.*|$)");

  private static final Pattern INITIAL = Pattern.compile("(?i)(initial|start|guess)\\b.*");

  private final FmuPlant plant;
  private final Fmu fmu;

  /** {@code fmu} is the plant's file. */
  public PlantDefaults(FmuPlant plant, Fmu fmu) {
    this.plant = plant;
    this.fmu = fmu;
  }

  /** Every real output is a sensor, and every real input an actuator within its declared limits. */
  public TrackingProblem problem(List<Band> track) {
    return problem(track, inputs().stream().map(name -> limits(name, null, null)).toList());
  }

  /** Every real output is a sensor, and the inputs named in {@code actuators} are commanded. */
  public TrackingProblem problem(List<Band> track, List<Band> actuators) {
    track.forEach(range -> fmu.variable(range.name()));
    return TrackingProblem.of(
        Stream.concat(outputs().stream(), track.stream().map(Band::name)).distinct().toList(),
        actuators.stream()
            .map(range -> limits(range.name(), range.min(), range.max()))
            .map(
                range ->
                    new Actuator(
                        range.name(),
                        resting(range),
                        resting(range),
                        range.min(),
                        range.max(),
                        Double.POSITIVE_INFINITY))
            .toList(),
        track);
  }

  /** Trials change the model's own physical parameters, and the step suits the FMU. */
  public TrackingSettings settings() {
    TrackingSettings usual = TrackingSettings.DEFAULT;
    return new TrackingSettings(
        stepping(),
        usual.tuning(),
        parameters(),
        true,
        List.of(),
        usual.masters(),
        null,
        usual.seed());
  }

  /** Sub-steps are left open only where they can matter. */
  public TrackingSettings.Stepping stepping() {
    boolean controlled =
        plant.interfaceOf(fmu) == InterfaceType.MODEL_EXCHANGE && plant.solver() == Solver.ADAPTIVE;
    double grid = plant.fixedStep(fmu);
    return new TrackingSettings.Stepping(null, grid, controlled || grid > 0 ? 1 : null);
  }

  public List<String> outputs() {
    return real(Variable.Causality.OUTPUT).map(Variable::name).toList();
  }

  public List<String> inputs() {
    return real(Variable.Causality.INPUT).map(Variable::name).toList();
  }

  /** The Boolean and Integer inputs. */
  public List<String> stagedInputs() {
    return fmu.description().variables().stream()
        .filter(
            v ->
                v.causality() == Variable.Causality.INPUT
                    && (v.type() == Variable.Type.BOOLEAN || v.type() == Variable.Type.INTEGER))
        .map(Variable::name)
        .toList();
  }

  /** Whether a variable can change during a run. */
  public boolean isDrivable(String name) {
    return fmu.variable(name).isDrivable();
  }

  /** An input's declared range, with an infinite end where it has none. */
  public Band declared(String input) {
    Variable variable = fmu.variable(input);
    if (isDrivable(input) && variable.type() == Variable.Type.BOOLEAN) {
      return new Band(input, 0, 1);
    }
    if (!isDrivable(input)
        || (variable.type() != Variable.Type.REAL && variable.type() != Variable.Type.INTEGER)) {
      throw new InvalidInputException(
          "'%s' cannot be an actuator, a disturbance or a load: it is not a real input or tunable parameter of %s"
              .formatted(input, fmu.name()));
    }
    return new Band(
        input,
        variable.min() <= -UNLIMITED ? Double.NEGATIVE_INFINITY : variable.min(),
        variable.max() >= UNLIMITED
            ? Double.POSITIVE_INFINITY
            : Math.max(variable.max(), Math.nextUp(variable.min())));
  }

  /** An input's range. An end that is null is the declared one. */
  public Band limits(String input, @Nullable Double min, @Nullable Double max) {
    Band declared = declared(input);
    double low = min != null ? min : declared.min();
    double high = max != null ? max : declared.max();
    if (low <= -UNLIMITED || high >= UNLIMITED) {
      throw new InvalidInputException(
          ("the input '%1$s' of %2$s has no limits. Give them as --actuator %1$s=MIN:MAX, or as its"
                  + " min and max under plant.actuators, plant.disturbances or plant.loads; or hold it at a value"
                  + " under plant.inputs")
              .formatted(input, fmu.name()));
    }
    return new Band(input, low, high);
  }

  /** Where an input rests: at its start value, as far as that is in its range. */
  public double resting(Band range) {
    return range.clip(value(fmu.variable(range.name())));
  }

  /**
   * A parameter with a change of up to 10%, or 2% of an absolute temperature or pressure, within
   * its declared limits.
   */
  public Parameter parameter(String name) {
    return parameter(name, false);
  }

  private Parameter parameter(String name, boolean guessUnit) {
    Variable variable = fmu.variable(name);
    fmu.instance().start(name, 1);
    if (variable.type() != Variable.Type.REAL || value(variable) == 0) {
      throw new InvalidInputException(
          "'%s' cannot be changed by a share: it must be a real number other than 0"
              .formatted(name));
    }
    return Parameter.within(
        name,
        value(variable),
        PlausibleChange.of(fmu, variable, value(variable), guessUnit),
        variable.min(),
        variable.max());
  }

  /** A parameter that may go as far as its declared limits. */
  public Parameter unconfined(String name) {
    Variable variable = fmu.variable(name);
    return new Parameter(name, parameter(name).value(), variable.min(), variable.max());
  }

  /**
   * The real parameters at every level of the model, from the top down, without settings and
   * initial states.
   */
  public List<Parameter> parameters() {
    Set<Variable> seen = new HashSet<>();
    return real(Variable.Causality.PARAMETER)
        .filter(v -> value(v) != 0 && Math.abs(value(v)) < UNLIMITED)
        .filter(
            v ->
                !NOT_PHYSICAL.matcher(v.name()).matches()
                    && !INITIAL.matcher(v.description()).matches())
        .filter(v -> !fmu.isStructural(v) && seen.add(fmu.original(v)))
        .sorted(Comparator.comparingLong(PlantDefaults::depth))
        .map(v -> parameter(v.name(), true))
        .toList();
  }

  private static long depth(Variable variable) {
    return variable.name().replaceAll("'[^']*'", "").chars().filter(c -> c == '.').count();
  }

  private double value(Variable variable) {
    String given = fmu.byElement(plant.startValues()).get(variable.name());
    if (given != null && variable.type() == Variable.Type.BOOLEAN) {
      return given.strip().matches("(?i)true|1") ? 1 : 0;
    }
    if (given != null) {
      return Double.parseDouble(given.replaceFirst("(?i)inf(inity)?", "Infinity"));
    }
    return variable.start() instanceof Number start
        ? start.doubleValue()
        : Objects.equals(variable.start(), true) ? 1 : 0;
  }

  private Stream<Variable> real(Variable.Causality causality) {
    return fmu.description().variables().stream()
        .filter(v -> v.causality() == causality && v.type() == Variable.Type.REAL);
  }
}
