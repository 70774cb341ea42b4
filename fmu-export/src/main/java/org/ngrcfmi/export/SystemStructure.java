package org.ngrcfmi.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.SspComponent.Port;
import org.ngrcfmi.export.internal.Xml;

/** Builds {@code SystemStructure.ssd}. Connect first, then add the components. */
final class SystemStructure {
  private static final String SSP = "http://ssp-standard.org/SSP1/";
  private static final String OMSIMULATOR =
      "https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd";
  private static final String OSP = "http://opensimulationplatform.com/SSP/OSPAnnotations";
  private static final String TOLERANCE = "1e-7";
  private static final Pattern CONNECTOR_TYPE =
      Pattern.compile("Real|Integer|Boolean|Float\\d+|U?Int\\d+");

  private final String version;
  private final boolean modelExchange;
  private final Xml root =
      new Xml("ssd:SystemStructureDescription")
          .with("xmlns:ssd", SSP + "SystemStructureDescription")
          .with("xmlns:ssc", SSP + "SystemStructureCommon")
          .with("xmlns:ssv", SSP + "SystemStructureParameterValues")
          .with("xmlns:oms", OMSIMULATOR)
          .with("xmlns:osp", OSP)
          .with("name", "ControlledPlant")
          .with("generationTool", "ngrc-fmi");
  private final Xml system = root.add("ssd:System").with("name", "root");
  private final Xml elements = system.add("ssd:Elements");
  private final Xml connections = system.add("ssd:Connections");
  private final Map<End, String> wiredKinds = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  private record End(String component, String variable) {}

  /** {@code version} is that of SSP. */
  SystemStructure(String version, boolean modelExchange) {
    this.version = version;
    this.modelExchange = modelExchange;
    root.with("version", version);
  }

  void connect(SspComponent from, String output, SspComponent to, String input) {
    wire(from, output, "output");
    wire(to, input, "input");
    Xml connection = connections.add("ssd:Connection");
    end(connection, "start", from, output);
    end(connection, "end", to, input);
  }

  private static void end(Xml connection, String side, SspComponent component, String variable) {
    connection
        .with(side + "Element", component.name)
        .with(side + "Connector", component.port(variable).name());
    List<Integer> indices = component.indices(variable);
    if (!indices.isEmpty()) {
      connection.with(
          side + "Indices", indices.stream().map(String::valueOf).collect(Collectors.joining(" ")));
    }
  }

  void addPlant(SspComponent plant, Map<String, ?> start) {
    add(plant, modelExchange ? "ModelExchange" : "CoSimulation", start);
  }

  /** Beside a model-exchange plant, a host may step the controller or treat it as a block. */
  void addController(SspComponent controller, Map<String, ?> start) {
    add(controller, modelExchange ? "any" : "CoSimulation", start);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** SSP has no word for a step size, so each family of hosts gets it in its own annotation. */
  byte[] document(double step, double stopTime) {
    String stepText = Numbers.exact(step);
    Xml simulation =
        annotation(system.add("ssd:Annotations"), "org.openmodelica")
            .add("oms:Annotations")
            .add("oms:SimulationInformation");
    Xml solver =
        modelExchange
            ? simulation
                .add("oms:VariableStepSolver")
                .with("description", "cvode")
                .with("minimumStepSize", Numbers.exact(step * 1e-12))
                .with("maximumStepSize", stepText)
                .with("initialStepSize", Numbers.exact(step * 1e-6))
            : simulation
                .add("oms:FixedStepMaster")
                .with("description", "oms-ma")
                .with("stepSize", stepText);
    solver.with("absoluteTolerance", TOLERANCE).with("relativeTolerance", TOLERANCE);
    Xml experiment =
        root.add("ssd:DefaultExperiment")
            .with("startTime", "0.0")
            .with("stopTime", Numbers.exact(stopTime));
    Xml annotations = experiment.add("ssd:Annotations");
    // Without an interval, OMSimulator stores every step of its solver.
    annotation(annotations, "org.openmodelica")
        .add("oms:Annotations")
        .add("oms:SimulationInformation")
        .with("resultFile", "system_res.mat")
        .with("loggingInterval", modelExchange ? stepText : "0")
        .with("bufferSize", 10);
    annotation(annotations, "com.opensimulationplatform")
        .add("osp:Algorithm")
        .add("osp:FixedStepAlgorithm")
        .with("baseStepSize", stepText);
    return root.document();
  }

  private void wire(SspComponent component, String variable, String kind) {
    String causality = component.port(variable).causality();
    wiredKinds.put(new End(component.name, component.port(variable).name()), kind);
    if (!causality.equals(kind)) {
      warnings.add(
          "the %s's '%s' has causality %s; other SSP tools may refuse to connect it unless it is an %s"
              .formatted(component.name, variable, causality, kind));
    }
  }

  private void add(SspComponent component, String implementation, Map<String, ?> start) {
    Xml element =
        elements
            .add("ssd:Component")
            .with("name", component.name)
            .with("type", "application/x-fmu-sharedlibrary")
            .with("source", component.source())
            .with("implementation", implementation);
    Xml connectors = element.add("ssd:Connectors");
    for (Port port : component.ports.values()) {
      // Inputs without a connection are left out: FMPy would set them to zero.
      String unwired = port.causality().equals("output") ? "output" : null;
      String kind = wiredKinds.getOrDefault(new End(component.name, port.name()), unwired);
      if (kind != null && CONNECTOR_TYPE.matcher(port.type()).matches()) {
        Xml connector =
            connectors.add("ssd:Connector").with("name", port.name()).with("kind", kind);
        connector.add("ssc:" + port.type());
        component
            .shape(port, start)
            .forEach(size -> connector.add("ssc:Dimension").with("size", size));
      }
    }
    if (!start.isEmpty()) {
      bind(element, component, start);
    }
  }

  private void bind(Xml element, SspComponent component, Map<String, ?> start) {
    Xml parameters =
        element
            .add("ssd:ParameterBindings")
            .add("ssd:ParameterBinding")
            .add("ssd:ParameterValues")
            .add("ssv:ParameterSet")
            .with("version", version)
            .with("name", "initialValues")
            .add("ssv:Parameters");
    for (Port port : start.keySet().stream().map(component::port).distinct().toList()) {
      List<Integer> shape = component.shape(port, start);
      Xml parameter = parameters.add("ssv:Parameter").with("name", port.name());
      parameter
          .add("ssv:" + port.type())
          .with(
              "value",
              shape.isEmpty()
                  ? port.text(Objects.requireNonNull(start.get(port.name())))
                  : arrayText(component, port, start));
      shape.forEach(size -> parameter.add("ssc:Dimension").with("size", size));
    }
  }

  /** SSP binds whole arrays, so elements without a value get their declared one. */
  private static String arrayText(SspComponent component, Port array, Map<String, ?> start) {
    List<Integer> shape = component.shape(array, start);
    Object whole = start.get(array.name());
    List<String> given =
        Pattern.compile("[\\s,;\\[\\]{}]+")
            .splitAsStream(whole == null ? array.start() : whole.toString())
            .filter(text -> !text.isEmpty())
            .toList();
    Object[] values = new Object[shape.stream().reduce(1, (a, b) -> a * b)];
    Arrays.setAll(
        values,
        i -> given.size() == 1 ? given.get(0) : given.size() == values.length ? given.get(i) : "0");
    start.forEach(
        (variable, value) -> {
          List<Integer> indices = component.indices(variable);
          if (component.port(variable).equals(array) && !indices.isEmpty()) {
            int at = 0;
            for (int d = 0; d < shape.size(); d++) {
              at = at * shape.get(d) + indices.get(d) - 1;
            }
            values[at] = value;
          }
        });
    return Stream.of(values).map(array::text).collect(Collectors.joining(" "));
  }

  private static Xml annotation(Xml parent, String type) {
    return parent.add("ssc:Annotation").with("type", type);
  }
}
