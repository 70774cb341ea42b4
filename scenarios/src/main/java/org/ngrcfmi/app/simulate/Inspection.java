package org.ngrcfmi.app.simulate;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.fmi.Capabilities;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Variable;

/** An FMU's description for people and for scripts, in the standard's own words. */
public final class Inspection {
  private static final int JSON_VERSION = 1;
  private static final int WIDEST_COLUMN = 48;

  private Inspection() {}

  public static String json(Fmu fmu) {
    ObjectMapper mapper = new ObjectMapper();
    ModelDescription model = fmu.description();
    ObjectNode root =
        mapper.createObjectNode().put("version", JSON_VERSION).put("fmiVersion", fmu.version());
    root.put("modelName", model.modelName()).put("description", model.description());
    root.put("guid", model.guid()).put("generationTool", model.generationTool());
    fmu.platforms().forEach(root.putArray("platforms")::add);
    root.put("sources", fmu.hasSources());
    ObjectNode interfaces = root.putObject("interfaces");
    model
        .interfaces()
        .forEach(
            (type, can) ->
                flags(can)
                    .forEach(
                        interfaces
                                .putObject(type.toString())
                                .put("modelIdentifier", can.modelIdentifier())
                            ::put));
    experiment(model).forEach(root.putObject("defaultExperiment")::put);
    root.put("continuousStates", model.continuousStates());
    root.put("eventIndicators", model.eventIndicators());
    ArrayNode variables = root.putArray("variables");
    model
        .variables()
        .forEach(variable -> variables.add(mapper.<ObjectNode>valueToTree(fields(fmu, variable))));
    return root.toPrettyString() + "\n";
  }

  public static String text(Fmu fmu) {
    ModelDescription model = fmu.description();
    List<List<String>> facts = new ArrayList<>();
    facts.add(List.of("Model", model.modelName()));
    facts.add(List.of("Description", model.description()));
    facts.add(List.of("FMI version", fmu.version()));
    facts.add(List.of("Exported by", model.generationTool()));
    String platforms = fmu.platforms().isEmpty() ? "none" : String.join(", ", fmu.platforms());
    facts.add(List.of("Platforms", platforms + (fmu.hasSources() ? "; C sources" : "")));
    model.interfaces().forEach((type, can) -> facts.add(List.of(type.toString(), abilities(can))));
    facts.add(List.of("Runs by default as", model.preferredInterface().toString()));
    facts.add(List.of("Default experiment", pairs(experiment(model))));
    facts.add(List.of("Continuous states", Integer.toString(model.continuousStates())));
    facts.add(List.of("Event indicators", Integer.toString(model.eventIndicators())));
    facts.add(List.of("Variables", Integer.toString(model.variables().size())));
    facts.removeIf(fact -> fact.get(1).isEmpty());

    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Name", "Type", "Causality", "Variability", "Start", "Unit", "Description"));
    model.variables().forEach(variable -> rows.add(row(fmu, variable)));
    return table(facts) + "\n" + table(rows);
  }

  private static List<String> row(Fmu fmu, Variable variable) {
    String items = variable.items().isEmpty() ? "" : " (" + pairs(variable.items()) + ")";
    return List.of(
        variable.name(),
        fmu.typeName(variable),
        causality(fmu, variable),
        word(variable.variability()),
        shown(variable.start()),
        variable.unit(),
        (variable.description() + items).strip());
  }

  /** Leaves out what a variable does not have. */
  private static Map<String, Object> fields(Fmu fmu, Variable variable) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", variable.name());
    fields.put("valueReference", variable.valueReference());
    fields.put("type", fmu.typeName(variable));
    fields.put("causality", causality(fmu, variable));
    fields.put("variability", word(variable.variability()));
    fields.put("unit", variable.unit());
    fields.put("description", variable.description());
    fields.put("min", variable.min());
    fields.put("max", variable.max());
    fields.put("items", variable.items());
    fields
        .values()
        .removeAll(List.of("", Map.of(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    if (variable.start() != null) {
      fields.put("start", variable.start());
    }
    return fields;
  }

  private static Map<String, Boolean> flags(Capabilities can) {
    Map<String, Boolean> flags = new LinkedHashMap<>();
    flags.put("canHandleVariableCommunicationStepSize", can.variableStepSize());
    flags.put("canBeInstantiatedOnlyOncePerProcess", can.oncePerProcess());
    flags.put("canGetAndSetFMUstate", can.savesState());
    flags.put("canSerializeFMUstate", can.serializesState());
    flags.put("providesDirectionalDerivative", can.directionalDerivatives());
    flags.put("needsExecutionTool", can.needsExecutionTool());
    return flags;
  }

  private static String abilities(Capabilities can) {
    List<String> words = new ArrayList<>();
    words.add(can.variableStepSize() ? "any step size" : "fixed step size");
    words.add(
        can.serializesState()
            ? "saves and serialises state"
            : can.savesState() ? "saves state" : "cannot save state");
    words.add(can.directionalDerivatives() ? "directional derivatives" : "");
    words.add(can.oncePerProcess() ? "one instance per process" : "");
    words.add(can.needsExecutionTool() ? "needs its tool installed" : "");
    words.removeIf(String::isEmpty);
    return String.join(", ", words);
  }

  private static Map<String, Double> experiment(ModelDescription model) {
    ModelDescription.Experiment given = model.defaultExperiment();
    Map<String, Double> values = new LinkedHashMap<>();
    values.computeIfAbsent("startTime", key -> given.startTime());
    values.computeIfAbsent("stopTime", key -> given.stopTime());
    values.computeIfAbsent("stepSize", key -> given.stepSize());
    values.computeIfAbsent("tolerance", key -> given.tolerance());
    return values;
  }

  private static String pairs(Map<String, ?> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + shown(entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  private static String shown(@Nullable Object value) {
    return value instanceof Double number
        ? Numbers.plain(number)
        : value == null ? "" : value.toString();
  }

  private static String causality(Fmu fmu, Variable variable) {
    return fmu.isStructural(variable) ? "structuralParameter" : word(variable.causality());
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace("_p", "P");
  }

  /** Control characters become spaces, so that an FMU's texts cannot steer the terminal. */
  private static String table(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], Math.min(row.get(i).length(), WIDEST_COLUMN));
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i))
            .append(" ".repeat(2 + Math.max(0, widths[i] - row.get(i).length())));
      }
      text.append(line.toString().replaceAll("\\p{Cc}", " ").stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
