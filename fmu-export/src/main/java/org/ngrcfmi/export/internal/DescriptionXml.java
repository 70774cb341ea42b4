package org.ngrcfmi.export.internal;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.internal.Variable.Role;

/** Writes {@code modelDescription.xml} for a model on the shared C layer. */
final class DescriptionXml {
  private DescriptionXml() {}

  static byte[] of(FmuModel model, String guid, List<String> sourceFiles) {
    Xml root =
        new Xml("fmiModelDescription")
            .with("fmiVersion", "2.0")
            .with("modelName", model.identifier())
            .with("guid", guid)
            .with("description", model.description())
            .with("generationTool", "ngrc-fmi")
            .with("variableNamingConvention", "flat")
            .with("numberOfEventIndicators", 0);
    addInterface(root, "ModelExchange", model, sourceFiles)
        .with("completedIntegratorStepNotNeeded", true);
    addInterface(root, "CoSimulation", model, sourceFiles)
        .with(
            "canHandleVariableCommunicationStepSize",
            model.stepping() != FmuModel.Stepping.SAMPLED);
    addUnits(root, model);
    Xml categories = root.add("LogCategories");
    categories.add("Category").with("name", "logStatusError");
    categories.add("Category").with("name", "logFaults").with("description", "Why phase became 4");
    root.add("DefaultExperiment")
        .with("startTime", "0.0")
        .with("stopTime", Numbers.exact(model.stopTime()))
        .with("stepSize", Numbers.exact(model.step()));
    addVariables(root.add("ModelVariables"), model);
    addStructure(root.add("ModelStructure"), model);
    return root.document();
  }

  private static Xml addInterface(Xml root, String kind, FmuModel model, List<String> sourceFiles) {
    Xml element =
        root.add(kind)
            .with("modelIdentifier", model.identifier())
            .with("canNotUseMemoryManagementFunctions", true)
            .with("canGetAndSetFMUstate", true)
            .with("canSerializeFMUstate", true);
    Xml files = element.add("SourceFiles");
    sourceFiles.forEach(name -> files.add("File").with("name", name));
    return element;
  }

  private static void addUnits(Xml root, FmuModel model) {
    List<String> units =
        model.variables().stream()
            .map(Variable::unit)
            .filter(u -> !u.isEmpty())
            .distinct()
            .toList();
    if (!units.isEmpty()) {
      Xml definitions = root.add("UnitDefinitions");
      for (String unit : units) {
        Xml definition = definitions.add("Unit").with("name", unit);
        Map<String, String> base = model.baseUnits().get(unit);
        if (base != null) {
          new TreeMap<>(base).forEach(definition.add("BaseUnit")::with);
        }
      }
    }
  }

  private static void addVariables(Xml parent, FmuModel model) {
    for (int reference = 0; reference < model.variables().size(); reference++) {
      Variable variable = model.variables().get(reference);
      Xml scalar =
          parent
              .add("ScalarVariable")
              .with("name", variable.name())
              .with("valueReference", reference)
              .withUnlessEmpty("description", variable.description())
              .with("causality", variable.causality())
              .with("variability", variable.variability());
      Xml type = scalar.add(variable.type().element()).withUnlessEmpty("unit", variable.unit());
      if (variable.calculated()) {
        scalar.with("initial", "calculated");
      } else {
        type.with("start", variable.startText());
      }
      if (variable.role() == Role.DERIVATIVE) {
        type.with("derivative", reference - model.stateCount() + 1);
      }
    }
  }

  /** No output depends on an input. Unless that is declared, hosts see an algebraic loop. */
  private static void addStructure(Xml structure, FmuModel model) {
    List<Variable> variables = model.variables();
    boolean settles = model.stepping() == FmuModel.Stepping.ANY_FROM_SETTLED_START;
    Xml outputs = structure.add("Outputs");
    for (int index : indices(variables, v -> v.causality().equals("output"))) {
      boolean state = variables.get(index - 1).role() == Role.STATE;
      outputs.add("Unknown").with("index", index).with("dependencies", state ? index : "");
    }
    List<Integer> derivatives = indices(variables, v -> v.role() == Role.DERIVATIVE);
    if (!derivatives.isEmpty()) {
      Xml list = structure.add("Derivatives");
      derivatives.forEach(index -> list.add("Unknown").with("index", index));
    }
    String parameters =
        indices(
                variables,
                v -> v.causality().equals("parameter") || (settles && v.role() == Role.INPUT))
            .stream()
            .map(String::valueOf)
            .collect(joining(" "));
    Xml initial = structure.add("InitialUnknowns");
    for (int index : indices(variables, Variable::calculated)) {
      Xml unknown = initial.add("Unknown").with("index", index);
      if (!derivatives.contains(index)) {
        unknown.with("dependencies", parameters);
      }
    }
  }

  /** Positions counted from one, as the model structure wants them. */
  private static List<Integer> indices(List<Variable> variables, Predicate<Variable> wanted) {
    return IntStream.rangeClosed(1, variables.size())
        .filter(index -> wanted.test(variables.get(index - 1)))
        .boxed()
        .toList();
  }
}
