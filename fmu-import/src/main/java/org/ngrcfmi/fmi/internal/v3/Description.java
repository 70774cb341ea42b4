package org.ngrcfmi.fmi.internal.v3;

import java.math.BigInteger;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;
import org.ngrcfmi.fmi.Binding;
import org.ngrcfmi.fmi.Capabilities;
import org.ngrcfmi.fmi.InstanceSettings;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Unit;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Binaries;
import org.ngrcfmi.fmi.internal.xml.XmlElement;

/** An FMI 3.0 model description. */
final class Description implements Binding.Declaration {
  final Variables variables;
  final boolean hasEventMode;
  private final ModelDescription description;
  private final Map<String, Unit> units;

  /** For each output that declares them, as value references. */
  private final Map<Long, List<String>> dependencies = new HashMap<>();

  Description(XmlElement root, String fmu, Map<String, ?> startValues) {
    Map<InterfaceType, Capabilities> interfaces = interfaces(root, fmu);
    variables = new Variables(root, startValues);
    hasEventMode =
        root.find("CoSimulation").stream().anyMatch(element -> element.flag("hasEventMode"));
    units = root.units("UnitDefinitions");
    for (XmlElement output : root.find("ModelStructure", "Output")) {
      if (output.attributes().containsKey("dependencies")) {
        dependencies.put(Variables.reference(output), output.list("dependencies"));
      }
    }
    XmlElement experiment = root.find("DefaultExperiment").stream().findFirst().orElse(root);
    Double fixedStep =
        root.find("CoSimulation").stream().findFirst().orElse(root).number("fixedInternalStepSize");
    Double step = experiment.number("stepSize");
    description =
        new ModelDescription(
            root.attribute("modelName", fmu),
            root.attribute("instantiationToken", ""),
            root.attribute("description", ""),
            root.attribute("generationTool", ""),
            interfaces,
            root.find("LogCategories", "Category").stream()
                .map(category -> category.required("name"))
                .toList(),
            new ModelDescription.Experiment(
                experiment.number("startTime"),
                experiment.number("stopTime"),
                step == null ? fixedStep : step,
                experiment.number("tolerance")),
            elementCount(root, "ContinuousStateDerivative"),
            elementCount(root, "EventIndicator"),
            List.copyOf(variables.all));
  }

  @Override
  public ModelDescription description() {
    return description;
  }

  @Override
  public Map<String, Unit> units() {
    return units;
  }

  @Override
  public String typeName(Variable variable) {
    return variables.place(variable).array().type().tag;
  }

  @Override
  public boolean isRelative(Variable variable) {
    return variables.relative.contains(variable.valueReference());
  }

  @Override
  public boolean feedsThrough(Variable input, Variable output) {
    List<String> declared = dependencies.get(output.valueReference());
    return declared == null || declared.contains(Long.toString(input.valueReference()));
  }

  @Override
  public Variable original(Variable variable) {
    return Objects.requireNonNull(variables.originals.get(variable.valueReference()))
        .get(variables.place(variable).index());
  }

  @Override
  public List<Variable> elements(String array) {
    return variables.elementsByArray.getOrDefault(array, List.of());
  }

  @Override
  public boolean isStructural(Variable variable) {
    return variables.place(variable).array().structural();
  }

  @Override
  public @Nullable Long extent(Variable variable) {
    return variables.extents.get(variable.valueReference());
  }

  @Override
  public boolean holds(Variable variable, BigInteger value) {
    return variables.place(variable).array().type().holds(value);
  }

  @Override
  public Binding.Calls instantiate(Binaries binaries, InstanceSettings settings) {
    return new InstanceCalls(binaries, this, settings);
  }

  /** What is listed twice counts once. */
  private int elementCount(XmlElement root, String role) {
    int count = 0;
    Set<Long> seen = new HashSet<>();
    for (XmlElement unknown : root.find("ModelStructure", role)) {
      List<Variable> elements = variables.originals.get(Variables.reference(unknown));
      if (elements == null) {
        throw unknown.error("the value reference of this " + role + " is unknown");
      }
      count += seen.add(Variables.reference(unknown)) ? elements.size() : 0;
    }
    return count;
  }

  private static Map<InterfaceType, Capabilities> interfaces(XmlElement root, String fmu) {
    Map<InterfaceType, Capabilities> found = new EnumMap<>(InterfaceType.class);
    for (InterfaceType type : InterfaceType.values()) {
      for (XmlElement can : root.find(type.toString())) {
        found.put(
            type,
            new Capabilities(
                can.required("modelIdentifier"),
                type == InterfaceType.MODEL_EXCHANGE
                    || can.flag("canHandleVariableCommunicationStepSize"),
                can.flag("canBeInstantiatedOnlyOncePerProcess"),
                can.flag("canGetAndSetFMUState"),
                can.flag("canSerializeFMUState"),
                can.flag("providesDirectionalDerivatives"),
                can.flag("needsExecutionTool")));
      }
    }
    if (found.isEmpty()) {
      throw new InvalidModelException(
          fmu
              + (root.find("ScheduledExecution").isEmpty()
                  ? " offers neither co-simulation nor model exchange"
                  : " offers only scheduled execution, which is not supported; export it for co-simulation or model exchange"));
    }
    return Collections.unmodifiableMap(found);
  }
}
