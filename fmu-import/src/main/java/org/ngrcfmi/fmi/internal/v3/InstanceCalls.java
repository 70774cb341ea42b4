package org.ngrcfmi.fmi.internal.v3;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Binaries;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Equations;
import org.ngrcfmi.fmi.internal.call.InstanceLog;
import org.ngrcfmi.fmi.internal.call.References;
import org.ngrcfmi.fmi.internal.call.Routine;
import org.ngrcfmi.fmi.internal.solver.HybridSystem;

/** The functions that both interfaces of FMI 3.0 share. A C bool travels as a byte. */
final class InstanceCalls implements Binding.Calls {
  private static final List<String> EQUATIONS =
      List.of(
          "fmi3SetTime",
          "fmi3SetContinuousStates",
          "fmi3GetContinuousStates",
          "fmi3GetContinuousStateDerivatives",
          "fmi3GetEventIndicators",
          "fmi3GetNominalsOfContinuousStates");

  private final Component component;
  private final Description declared;
  private final InstanceSettings settings;
  private final Values values;
  private @Nullable CoSimulation stepping;
  private double startTime;

  InstanceCalls(Binaries binaries, Description declared, InstanceSettings settings) {
    this.declared = declared;
    this.settings = settings;
    component =
        new Component(binaries, settings, "fmi3", References.namesIn(declared.description()));
    values = new Values(component, declared.variables);
    try {
      instantiate(binaries.resourcePath());
    } catch (RuntimeException e) {
      component.close();
      throw e;
    }
  }

  private void instantiate(String resources) {
    List<@Nullable Object> arguments =
        new ArrayList<>(
            List.of(
                component.text(component.instanceName).pointer,
                component.text(declared.description().guid()).pointer,
                component.text(resources).pointer,
                bool(false),
                bool(settings.debugLogging())));
    if (settings.type() == InterfaceType.CO_SIMULATION) {
      // The rest of a step that returned early is a step of another size.
      boolean earlyReturn = settings.capabilities().variableStepSize();
      Collections.addAll(
          arguments,
          bool(declared.hasEventMode),
          bool(earlyReturn),
          null,
          Routine.size(0),
          component.environment.pointer,
          InstanceLog.PLAIN_LOGGER,
          null);
    } else {
      Collections.addAll(arguments, component.environment.pointer, InstanceLog.PLAIN_LOGGER);
    }
    component.instantiate("fmi3Instantiate" + settings.type(), arguments.toArray(), resources);
    if (!settings.debugLogging()) {
      component.askForErrors(declared.description().logCategories());
    }
  }

  private static Byte bool(boolean value) {
    return (byte) (value ? 1 : 0);
  }

  @Override
  public void setUp(double startTime) {
    component.requireOpen();
    this.startTime = startTime;
    reached(startTime);
  }

  @Override
  public void configure(Runnable setting) {
    component.routine("fmi3EnterConfigurationMode").callWith(null);
    setting.run();
    component.routine("fmi3ExitConfigurationMode").callWith(null);
  }

  @Override
  public void enterInitialization() {
    Double tolerance = settings.type() == InterfaceType.CO_SIMULATION ? settings.tolerance() : null;
    Double stop = settings.stopTime();
    component
        .routine("fmi3EnterInitializationMode")
        .call(
            bool(tolerance != null),
            tolerance == null ? 0.0 : tolerance,
            startTime,
            bool(stop != null),
            stop == null ? 0.0 : stop);
  }

  @Override
  public void exitInitialization() {
    component.routine("fmi3ExitInitializationMode").callWith(null);
    if (stepping != null) {
      stepping.begin(startTime);
    }
  }

  @Override
  public Model.Input setter(List<Variable> variables, Predicate<Variable> only) {
    Model.Input setter = values.setter(variables, only);
    return stepping == null ? setter : stepping.withEvents(setter, variables);
  }

  @Override
  public Model.Output getter(List<Variable> variables) {
    return values.getter(variables);
  }

  @Override
  public String text(Variable variable) {
    return values.text(variable);
  }

  @Override
  public void setText(Variable variable, String value) {
    values.setText(variable, value);
  }

  @Override
  public Binding.Stepping coSimulation() {
    stepping = new CoSimulation(component, settings, declared.hasEventMode);
    return stepping;
  }

  @Override
  public HybridSystem equations() {
    return new Equations(
        component,
        declared.description(),
        EQUATIONS,
        values.setter(List.copyOf(settings.followed().keySet()), variable -> true),
        settings.followed().values());
  }

  @Override
  public Binding.Events events() {
    return new EventMode(component, "fmi3EnterContinuousTimeMode");
  }

  @Override
  public void reached(double time) {
    component.instanceStatus.time(time);
  }

  @Override
  public ModelFailedException failure(String reason) {
    return component.failure(reason);
  }

  @Override
  public void close(boolean initialized) {
    if (initialized) {
      component.terminate();
    }
    component.close();
  }
}
