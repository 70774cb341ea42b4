package org.ngrcfmi.fmi;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.cosim.Model;

/**
 * One run of an FMU, for one thread at a time. Any variable that is not a string can be an output
 * port; inputs and tunable parameters can be input ports. Make a fresh instance for each run.
 */
public abstract sealed class FmuInstance implements Model, AutoCloseable
    permits CoSimulationInstance, ModelExchangeInstance {
  final Fmu fmu;
  final InstanceSettings settings;
  final Component component;
  boolean initialized;
  OptionalDouble endTime = OptionalDouble.empty();
  private final Buffer textReference;
  private final Buffer textValue;

  FmuInstance(Fmu fmu, InstanceSettings settings, Component component) {
    this.fmu = fmu;
    this.settings = settings;
    this.component = component;
    textReference = component.allocate(1);
    textValue = component.allocate(1);
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Input input(List<String> variables) {
    return Port.setting(component, drivable(variables));
  }

  @Override
  public Output output(List<String> variables) {
    return Port.getting(component, numeric(variables));
  }

  /** The present value of a string variable. */
  public String text(String variable) {
    Variable found = fmu.variable(variable);
    if (found.type() != Variable.Type.STRING) {
      throw new InvalidModelException("'" + variable + "' of " + name() + " is not a string");
    }
    component.requireOpen();
    textReference.integer(0, (int) found.valueReference());
    textValue.word(0, 0);
    component.routine("fmi2GetString").transfer(textReference, 1, textValue);
    return textValue.text(0);
  }

  @Override
  public void beginInitialization(double startTime) {
    component.requireOpen();
    component.whereabouts.time(startTime);
    // Under model exchange the tolerance is our solver's, and some FMUs warn if they are given one.
    Double tolerance = settings.type() == InterfaceType.CO_SIMULATION ? settings.tolerance() : null;
    Double stop = settings.stopTime();
    component
        .routine("fmi2SetupExperiment")
        .call(
            tolerance == null ? 0 : 1,
            tolerance == null ? 0.0 : tolerance,
            startTime,
            stop == null ? 0 : 1,
            stop == null ? 0.0 : stop);
    // The standard lets inputs be set only once initialisation has begun.
    applyStartValues(variable -> variable.causality() != Variable.Causality.INPUT);
    component.routine("fmi2EnterInitializationMode").callWith(null);
    applyStartValues(variable -> variable.causality() == Variable.Causality.INPUT);
  }

  @Override
  public void endInitialization() {
    component.routine("fmi2ExitInitializationMode").callWith(null);
    initialized = true;
  }

  @Override
  public OptionalDouble endTime() {
    return endTime;
  }

  /** Terminates and frees the instance. The run is over, so the FMU's verdict is not asked for. */
  @Override
  public void close() {
    if (initialized && component.healthy()) {
      component.optionalRoutine("fmi2Terminate").ifPresent(Routine::invoke);
    }
    component.close();
  }

  List<Variable> numeric(List<String> names) {
    List<Variable> variables = new ArrayList<>();
    for (String name : names) {
      Variable variable = fmu.variable(name);
      variables.add(variable);
      if (variable.type() == Variable.Type.STRING) {
        throw new InvalidModelException(
            "'" + variable.name() + "' of " + name() + " is a string, where a number is needed");
      }
    }
    return variables;
  }

  List<Variable> drivable(List<String> names) {
    List<Variable> variables = numeric(names);
    for (Variable variable : variables) {
      if (!variable.isDrivable()) {
        throw new InvalidModelException(
            "'%s' of %s cannot be set during a run: it is neither an input nor a tunable parameter"
                .formatted(variable.name(), name()));
      }
    }
    return variables;
  }

  private void applyStartValues(Predicate<Variable> due) {
    settings
        .startValues()
        .forEach(
            (variable, value) -> {
              if (due.test(variable)) {
                set(variable, value);
              }
            });
  }

  private void set(Variable variable, Object value) {
    if (value instanceof Double number) {
      Port.setting(component, List.of(variable)).write(new double[] {number});
    } else {
      textReference.integer(0, (int) variable.valueReference());
      textValue.pointer.setPointer(0, component.text(value.toString()).pointer);
      component.routine("fmi2SetString").transfer(textReference, 1, textValue);
    }
  }
}
