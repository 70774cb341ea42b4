package org.ngrcfmi.fmi;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an FMU says of itself. Texts that it leaves out are empty. */
public record ModelDescription(
    String modelName,
    String guid,
    String description,
    String generationTool,
    Map<InterfaceType, Capabilities> interfaces,
    List<String> logCategories,
    Experiment defaultExperiment,
    int continuousStates,
    int eventIndicators,
    List<Variable> variables) {

  /** The settings that the FMU suggests; null where it has none. */
  public record Experiment(
      @Nullable Double startTime,
      @Nullable Double stopTime,
      @Nullable Double stepSize,
      @Nullable Double tolerance) {}

  /** Whether the exporting tool is known to co-simulate by one Euler step per call by default. */
  public boolean coSimulatesByEuler() {
    String tool = generationTool.toLowerCase(Locale.ROOT);
    return tool.contains("openmodelica") || tool.contains("rumoca");
  }

  /** Co-simulation, unless it is not offered or model exchange is the more accurate choice. */
  public InterfaceType preferredInterface() {
    boolean exchange = interfaces.containsKey(InterfaceType.MODEL_EXCHANGE);
    return exchange && (coSimulatesByEuler() || interfaces.size() == 1)
        ? InterfaceType.MODEL_EXCHANGE
        : InterfaceType.CO_SIMULATION;
  }
}
