package org.ngrcfmi.fmi;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.fmi.internal.ArrayText;

/**
 * The settings of an instance. Each is checked as it is given, without running the FMU's code, and
 * a wrong one throws {@link InvalidModelException}.
 */
public final class InstanceBuilder {
  private final Fmu fmu;
  private final Map<Variable, Object> startValues = new LinkedHashMap<>();
  private final Map<Variable, DoubleUnaryOperator> followed = new LinkedHashMap<>();
  private String name;
  private InterfaceType type;
  private Solver solver = Solver.ADAPTIVE;
  private int subSteps = 1;
  private @Nullable Double tolerance;
  private @Nullable Double stopTime;
  private boolean privateLibrary;
  private boolean debugLogging;
  private @Nullable Consumer<String> trace;
  private Consumer<String> log = line -> {};

  InstanceBuilder(Fmu fmu) {
    this.fmu = fmu;
    name = fmu.name();
    type = fmu.description().preferredInterface();
    Double suggested = fmu.description().defaultExperiment().tolerance();
    tolerance = suggested != null && suggested > 0 && suggested < 1 ? suggested : null;
    fmu.structure.forEach(this::start);
  }

  /** The name in messages; the FMU's file name by default. */
  public InstanceBuilder name(String name) {
    this.name = name;
    return this;
  }

  /** {@link ModelDescription#preferredInterface} by default. */
  public InstanceBuilder interfaceType(InterfaceType type) {
    this.type = type;
    capabilities();
    return this;
  }

  /** For model exchange; {@link Solver#ADAPTIVE} by default. */
  public InstanceBuilder solver(Solver solver) {
    this.solver = solver;
    return this;
  }

  /** Divides every step into equal parts, with inputs held; 1 by default. */
  public InstanceBuilder subSteps(int count) {
    if (count < 1) {
      throw new InvalidModelException("the number of sub-steps must be at least 1, not " + count);
    }
    subSteps = count;
    return this;
  }

  /** The relative tolerance of the FMU's solver or ours; the FMU's suggestion by default. */
  public InstanceBuilder tolerance(double relative) {
    if (!(relative > 0 && relative < 1)) {
      throw new InvalidModelException("the tolerance must be between 0 and 1, not " + relative);
    }
    tolerance = relative;
    return this;
  }

  /** Promises the FMU that the run ends by this time; by default the end is open. */
  public InstanceBuilder stopTime(double time) {
    stopTime = time;
    return this;
  }

  /**
   * Gives a parameter, an input or another variable with a start value a new one.
   *
   * @param value a Number, a Boolean, or text: a number, true, false, an enumeration item or a
   *     string. A whole array takes a list of them, row by row.
   */
  public InstanceBuilder start(String variable, Object value) {
    List<Variable> elements = fmu.elements(variable);
    if (elements.isEmpty()) {
      startValues.put(
          StartValues.target(fmu, variable),
          StartValues.checked(fmu, fmu.variable(variable), value));
    } else {
      List<String> values = ArrayText.split(variable, value, elements.size());
      for (int i = 0; i < values.size(); i++) {
        start(elements.get(i).name(), values.get(i));
      }
    }
    return this;
  }

  public InstanceBuilder start(Map<String, ?> values) {
    values.forEach(this::start);
    return this;
  }

  /**
   * Under model exchange, makes a continuous input a function of time instead of holding it over
   * each step. It may jump where a step ends.
   */
  public InstanceBuilder follow(String input, DoubleUnaryOperator trajectory) {
    Variable variable = fmu.variable(input);
    if (!variable.isDrivable() || !variable.isContinuous()) {
      throw new InvalidModelException("'" + input + "' of " + name + " is no continuous input");
    }
    followed.put(variable, trajectory);
    return this;
  }

  /**
   * Loads a copy of the binary for this instance alone, so that it shares no static variables. That
   * is always done for an FMU that declares one instance per process.
   */
  public InstanceBuilder privateLibrary(boolean enabled) {
    privateLibrary = enabled;
    return this;
  }

  /** Asks the FMU for its debug messages too. */
  public InstanceBuilder debugLogging(boolean enabled) {
    debugLogging = enabled;
    return this;
  }

  /** Receives every message of the FMU. The last few are kept for failures in any case. */
  public InstanceBuilder log(Consumer<String> listener) {
    log = listener;
    return this;
  }

  /** Receives a line for every FMI call, with its arguments and status. This is slow. */
  public InstanceBuilder traceCalls(Consumer<String> listener) {
    trace = listener;
    return this;
  }

  /** Refuses an FMU without a binary for this platform, and runs none of its code. */
  public InstanceBuilder requireBinary() {
    fmu.binaries().locate(capabilities().modelIdentifier());
    return this;
  }

  /**
   * Loads the FMU's code into this process and makes a fresh instance. May be called repeatedly.
   *
   * @throws InvalidModelException if the binary is missing or cannot be loaded
   * @throws ModelFailedException if the FMU refuses
   */
  public FmuInstance create() {
    Capabilities capabilities = capabilities();
    InstanceSettings settings =
        new InstanceSettings(
            name,
            type,
            capabilities,
            solver,
            subSteps,
            tolerance,
            stopTime,
            new LinkedHashMap<>(startValues),
            new LinkedHashMap<>(followed),
            privateLibrary || capabilities.oncePerProcess(),
            debugLogging,
            log,
            trace);
    if (type == InterfaceType.CO_SIMULATION && !followed.isEmpty()) {
      throw new InvalidModelException("only model exchange can follow an input within a step");
    }
    Binding.Calls calls = fmu.instantiate(settings);
    try {
      return type == InterfaceType.CO_SIMULATION
          ? new CoSimulationInstance(fmu, settings, calls)
          : new ModelExchangeInstance(fmu, settings, calls);
    } catch (RuntimeException e) {
      calls.close(false);
      throw e;
    }
  }

  private Capabilities capabilities() {
    Map<InterfaceType, Capabilities> offered = fmu.description().interfaces();
    Capabilities capabilities = offered.get(type);
    if (capabilities == null) {
      throw new InvalidModelException(
          fmu.name() + " does not offer " + type + ", only " + offered.keySet().iterator().next());
    }
    return capabilities;
  }
}
