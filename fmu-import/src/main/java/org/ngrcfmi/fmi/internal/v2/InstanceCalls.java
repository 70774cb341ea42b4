package org.ngrcfmi.fmi.internal.v2;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Binaries;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Equations;
import org.ngrcfmi.fmi.internal.call.InstanceLog;
import org.ngrcfmi.fmi.internal.call.References;
import org.ngrcfmi.fmi.internal.solver.HybridSystem;

/** The functions that both interfaces of FMI 2.0 share. */
final class InstanceCalls implements Binding.Calls {
  private static final NativeLibrary C = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
  private static final List<String> EQUATIONS =
      List.of(
          "fmi2SetTime",
          "fmi2SetContinuousStates",
          "fmi2GetContinuousStates",
          "fmi2GetDerivatives",
          "fmi2GetEventIndicators",
          "fmi2GetNominalsOfContinuousStates");

  private final Component component;
  private final ModelDescription description;
  private final InstanceSettings settings;
  private final Buffer textReference;
  private final Buffer textValue;
  private @Nullable SavedState saved;

  InstanceCalls(Binaries binaries, ModelDescription description, InstanceSettings settings) {
    this.description = description;
    this.settings = settings;
    component = new Component(binaries, settings, "fmi2", References.namesIn(description));
    textReference = component.allocate(1);
    textValue = component.allocate(1);
    try {
      instantiate(binaries.resourceUri());
    } catch (RuntimeException e) {
      component.close();
      throw e;
    }
  }

  private void instantiate(String resources) {
    Pointer callbacks = component.environment.pointer;
    Pointer[] members = {
      InstanceLog.LOGGER, C.getFunction("calloc"), C.getFunction("free"), null, callbacks
    };
    callbacks.write(0, members, 0, members.length);
    // FMUs may keep these strings without copying them.
    Object[] arguments = {
      component.text(component.instanceName).pointer,
      settings.type() == InterfaceType.CO_SIMULATION ? 1 : 0,
      component.text(description.guid()).pointer,
      component.text(resources).pointer,
      callbacks,
      0,
      settings.debugLogging() ? 1 : 0
    };
    component.instantiate("fmi2Instantiate", arguments, settings.type() + ", " + resources);
    if (!settings.debugLogging()) {
      component.askForErrors(description.logCategories());
    }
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
    // Saving the state costs time in every step, and our own FMUs never discard one.
    boolean retries =
        settings.capabilities().savesState()
            && settings.capabilities().variableStepSize()
            && !description.generationTool().equals("ngrc-fmi");
    saved = retries ? SavedState.of(component) : null;
    return new CoSimulation(component, settings.subSteps(), saved);
  }

  @Override
  public HybridSystem equations() {
    return new Equations(
        component,
        description,
        EQUATIONS,
        Port.setting(component, List.copyOf(settings.followed().keySet())),
        settings.followed().values());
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

  @Override
  public void close(boolean initialized) {
    if (saved != null) {
      saved.free();
    }
    if (initialized) {
      component.terminate();
    }
    component.close();
  }
}
