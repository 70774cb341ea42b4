package org.ngrcfmi.ssp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.fmi.Capabilities;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.fmi.InstanceBuilder;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Variable;

/** One FMU of a simulation. Its instance is made when it is first asked for. */
public final class Part {
  /** A variable of a part. */
  public record Pin(Part part, Variable variable) {
    public String name() {
      return variable.name();
    }

    /** Its name in the assembly. */
    public String fullName() {
      return part.prefix() + name();
    }
  }

  private final Fmu fmu;
  private final InstanceBuilder settings;
  private final String prefix;
  private final Map<String, String> startValues = new LinkedHashMap<>();
  private @Nullable InterfaceType chosen;
  private @Nullable FmuInstance instance;

  Part(Fmu fmu, String prefix) {
    this.fmu = fmu;
    this.prefix = prefix;
    settings = fmu.instance();
  }

  public Fmu fmu() {
    return fmu;
  }

  /** The settings of its instance, which may change until that is made. */
  public InstanceBuilder settings() {
    return settings;
  }

  /** What stands before its variables' names: empty for a lone FMU, "plant." in a system. */
  public String prefix() {
    return prefix;
  }

  boolean has(String name) {
    return fmu.findVariable(name).isPresent() || !fmu.elements(name).isEmpty();
  }

  /** A variable, or the elements of an array. */
  List<Pin> pins(String name) {
    List<Variable> elements = fmu.elements(name);
    return (elements.isEmpty() ? List.of(fmu.variable(name)) : elements)
        .stream().map(variable -> new Pin(this, variable)).toList();
  }

  /** Replaces an earlier value, which then need not suit the variable. */
  void start(String variable, String value) {
    startValues.remove(variable);
    startValues.put(variable, value);
  }

  void applyStartValues() {
    settings.start(startValues);
  }

  public void choose(InterfaceType type) {
    settings.interfaceType(type);
    chosen = type;
  }

  public InterfaceType type() {
    return chosen == null ? fmu.description().preferredInterface() : chosen;
  }

  public boolean takesAnyStep() {
    Capabilities capabilities = fmu.description().interfaces().get(type());
    return capabilities != null && capabilities.variableStepSize();
  }

  /** Tells the user where the choice of interface has a surprising effect. */
  public void explainChoice(Consumer<String> notes) {
    if (!fmu.description().coSimulatesByEuler()) {
      return;
    }
    String why =
        fmu.name()
            + " comes from a tool whose co-simulation takes one Euler step per call by default";
    if (type() == InterfaceType.CO_SIMULATION) {
      notes.accept(why + "; a smaller --step-size makes it more accurate");
    } else if (chosen == null && fmu.description().interfaces().size() > 1) {
      notes.accept(why + ", so it runs as model exchange; --interface-type overrides this");
    }
  }

  public FmuInstance instance() {
    if (instance == null) {
      instance = settings.create();
    }
    return instance;
  }

  void close() {
    if (instance != null) {
      instance.close();
    }
    fmu.close();
  }
}
