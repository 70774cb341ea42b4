package org.ngrcfmi.fmi;

import java.util.ArrayList;
import java.util.List;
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
  final Binding.Calls calls;
  boolean initialized;

  FmuInstance(Fmu fmu, InstanceSettings settings, Binding.Calls calls) {
    this.fmu = fmu;
    this.settings = settings;
    this.calls = calls;
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public Input input(List<String> variables) {
    return calls.setter(drivable(variables), variable -> true);
  }

  @Override
  public Output output(List<String> variables) {
    return calls.getter(numeric(variables));
  }

  /** The present value of a string variable, or all digits of an integer of 64 bits. */
  public String text(String variable) {
    Variable found = fmu.variable(variable);
    if (found.type() != Variable.Type.STRING && !fmu.typeName(found).endsWith("Int64")) {
      throw new InvalidModelException("'" + variable + "' of " + name() + " is not a string");
    }
    return calls.text(found);
  }

  @Override
  public void beginInitialization(double startTime) {
    calls.setUp(startTime);
    if (settings.startValues().keySet().stream().anyMatch(fmu::isStructural)) {
      calls.configure(() -> applyStartValues(fmu::isStructural));
    }
    // The standard lets inputs be set only once initialisation has begun.
    applyStartValues(
        variable ->
            variable.causality() != Variable.Causality.INPUT && !fmu.isStructural(variable));
    calls.enterInitialization();
    applyStartValues(variable -> variable.causality() == Variable.Causality.INPUT);
  }

  @Override
  public void endInitialization() {
    calls.exitInitialization();
    initialized = true;
  }

  /** Terminates and frees the instance. The run is over, so the FMU's verdict is not asked for. */
  @Override
  public void close() {
    calls.close(initialized);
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
      calls.setter(List.of(variable), any -> true).write(new double[] {number});
    } else {
      calls.setText(variable, value.toString());
    }
  }
}
