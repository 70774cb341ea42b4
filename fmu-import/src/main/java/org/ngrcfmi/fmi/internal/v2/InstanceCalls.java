package org.ngrcfmi.fmi.internal.v2;

import java.util.List;
import java.util.function.Predicate;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.solver.HybridSystem;

/** The functions that both interfaces of FMI 2.0 share. */
final class InstanceCalls implements Binding.Calls {
  private final Component component;
  private final ModelDescription description;
  private final InstanceSettings settings;
  private final Buffer textReference;
  private final Buffer textValue;

  InstanceCalls(Component component, ModelDescription description, InstanceSettings settings) {
    this.component = component;
    this.description = description;
    this.settings = settings;
    textReference = component.allocate(1);
    textValue = component.allocate(1);
  }

  @Override
  public void setUp(double startTime) {
    component.requireOpen();
    reached(startTime);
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
  }

  @Override
  public void enterInitialization() {
    component.routine("fmi2EnterInitializationMode").callWith(null);
  }

  @Override
  public void exitInitialization() {
    component.routine("fmi2ExitInitializationMode").callWith(null);
  }

  @Override
  public Model.Input setter(List<Variable> variables, Predicate<Variable> only) {
    return Port.setting(component, variables, only);
  }

  @Override
  public Model.Output getter(List<Variable> variables) {
    return Port.getting(component, variables);
  }

  @Override
  public String text(Variable variable) {
    component.requireOpen();
    textReference.integer(0, (int) variable.valueReference());
    textValue.word(0, 0);
    component.routine("fmi2GetString").transfer(textReference, 1, textValue);
    return textValue.text(0);
  }

  @Override
  public void setText(Variable variable, String value) {
    textReference.integer(0, (int) variable.valueReference());
    textValue.pointer.setPointer(0, component.text(value).pointer);
    component.routine("fmi2SetString").transfer(textReference, 1, textValue);
  }

  @Override
  public Binding.Stepping coSimulation() {
    return new CoSimulation(component, settings.subSteps());
  }

  @Override
  public HybridSystem equations() {
    return new Equations(component, description, settings.followed());
  }

  @Override
  public Binding.Events events() {
    return new EventMode(component);
  }

  @Override
  public void reached(double time) {
    component.instanceStatus.time(time);
  }

  @Override
  public ModelFailedException failure(String reason) {
    return component.failure(reason);
  }

  /** The run is over, so the FMU's verdict is not asked for. */
  @Override
  public void close(boolean initialized) {
    if (initialized && component.healthy()) {
      component.optionalRoutine("fmi2Terminate").ifPresent(Routine::invoke);
    }
    component.close();
  }
}
