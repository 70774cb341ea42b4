package org.ngrcfmi.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.internal.ModelicaText;
import org.ngrcfmi.export.internal.Variable;

/** Writes the model in which a controller's block runs its plant. */
final class ModelicaExample {
  private static final String EXAMPLES =
      """
        package Examples
          model ClosedLoop "The controller with the plant that it was designed for"
            %1$s plant%2$s;
            Controller controller;
      %7$s    equation
      %3$s      annotation(experiment(StopTime = %4$s, Interval = %5$s, Tolerance = 1e-8));
          end ClosedLoop;

          package Sources "A copy of the plant's own classes"
      %6$s
          end Sources;
        end Examples;
      """;

  /** The shares of its range that a set point takes in turn. */
  private static final List<Double> LEVELS = List.of(0.25, 0.75, 0.5);

  private final ControllerFmu fmu;
  private final SspComponent plant;
  private final ModelicaSource source;
  private final Map<String, ?> start;
  private final List<String> modifiers = new ArrayList<>();
  private final List<String> equations = new ArrayList<>();

  /**
   * The declarations of the tables, and for each column of the duty what gives its present value.
   */
  private final List<String> tables = new ArrayList<>();

  private final Map<String, String> columns = new HashMap<>();

  /** Throws {@link InvalidInputException} if Modelica cannot wire or start the plant so. */
  ModelicaExample(
      ControllerFmu fmu, SspComponent plant, ModelicaSource source, Map<String, ?> start) {
    this.fmu = fmu;
    this.plant = plant;
    this.source = source;
    this.start = new TreeMap<>(start);
    if (!ModelicaText.isName(source.model())) {
      throw new InvalidInputException("'" + source.model() + "' is no Modelica name");
    }
    wireDuty();
    wireController();
    wirePlant();
  }

  ModelicaSource source() {
    return source;
  }

  /** The examples of the package that is called {@code owner}. */
  String text(String owner) {
    boolean copied =
        source.classes().keySet().stream()
            .anyMatch(top -> (source.model() + ".").startsWith(top + "."));
    return EXAMPLES.formatted(
        (copied ? "Sources." : ".") + source.model(),
        modifiers.isEmpty() ? "" : "(" + String.join(", ", modifiers) + ")",
        equations.stream().map(line -> "      " + line + ";\n").collect(Collectors.joining()),
        Numbers.exact(fmu.controller.stopTime()),
        Numbers.exact(fmu.controller.step()),
        nested(owner),
        String.join("", tables));
  }

  /** Inputs that the duty does not have keep their present values for their future. */
  private void wireDuty() {
    Packable.Preview preview = fmu.controller.preview();
    Duty duty = preview.duty();
    for (String column : duty == null ? List.<String>of() : duty.columns()) {
      double interval = Math.max(requireNonNull(duty).interval(), fmu.controller.step());
      int rows =
          (int)
              Math.ceil((fmu.controller.stopTime() + preview.count() * preview.step()) / interval);
      String table = ModelicaText.identifier("duty_" + column);
      tables.add(
          "      Forecast %s(interval = %s, values = {%s});\n"
              .formatted(
                  table,
                  Numbers.exact(interval),
                  Arrays.stream(duty.sampled(column, interval, rows))
                      .mapToObj(Numbers::exact)
                      .collect(Collectors.joining(", "))));
      columns.put(column, table);
    }
    for (String input : preview.inputs()) {
      boolean measured = input.startsWith(ControllerFmu.measurement(""));
      String table =
          columns.get(measured ? input.substring(ControllerFmu.measurement("").length()) : input);
      if (table != null && !measured) {
        equations.add(ofController(input) + " = " + table + ".now");
      }
      if (preview.count() > 0) {
        equations.add(
            ofController("ahead_" + input)
                + " = "
                + (table != null
                    ? table + ".ahead"
                    : "fill(%s, %s)"
                        .formatted(Numbers.exact(ControllerFmu.NOT_GIVEN), preview.count())));
      }
    }
  }

  private void wireController() {
    equations.add("controller.enable = true");
    for (Band range : fmu.controller.setPoints()) {
      if (!columns.containsKey(ControllerFmu.setPoint(range.name()))) {
        askInTurn(range.name(), LEVELS.stream().map(range::at).toList());
      }
    }
    fmu.controller.requests().forEach(this::askInTurn);
    for (Actuator actuator :
        fmu.controller.isTold() ? fmu.controller.actuators() : List.<Actuator>of()) {
      equations.add(
          ofController(ControllerFmu.applied(actuator.name()))
              + " = "
              + ofController(ControllerFmu.command(actuator.name())));
    }
    String measurement = ControllerFmu.measurement("");
    fmu.variables().stream()
        .map(Variable::name)
        .filter(name -> name.startsWith(measurement))
        .forEach(
            name ->
                equations.add(
                    ofController(name) + " = " + signal(name.substring(measurement.length()))));
  }

  private void askInTurn(String variable, List<Double> values) {
    var levels = new StringBuilder();
    for (int i = 0; i < values.size(); i++) {
      String level = Numbers.rounded(values.get(i), 12);
      String until = Numbers.rounded(fmu.controller.stopTime() * (i + 1) / values.size(), 12);
      levels.append(
          i + 1 < values.size() ? "if time < %s then %s else ".formatted(until, level) : level);
    }
    equations.add(ofController(ControllerFmu.setPoint(variable)) + " = " + levels);
  }

  private void wirePlant() {
    List<String> actuators = fmu.controller.actuators().stream().map(Actuator::name).toList();
    for (SspComponent.Port port : plant.ports.values()) {
      boolean input = port.causality().equals("input");
      Object given = start.get(port.name());
      if (actuators.contains(port.name())) {
        if (!input) {
          throw new InvalidInputException("'" + port.name() + "' is commanded, but is no input");
        }
        bind(port.name(), ofController(ControllerFmu.command(port.name())));
      } else if (input && columns.containsKey(port.name())) {
        bind(port.name(), columns.get(port.name()) + ".now");
      } else if (input) {
        bind(
            port.name(),
            literal(port, given != null ? given : port.start().isEmpty() ? 0 : port.start()));
      } else if (given != null) {
        if (!ModelicaText.isName(port.name())) {
          throw new InvalidInputException("Modelica cannot set '" + port.name() + "' by itself");
        }
        String form = port.causality().equals("parameter") ? "%s = %s" : "%s(start = %s)";
        modifiers.add(form.formatted(port.name(), literal(port, given)));
      }
    }
  }

  /** An input that is no connector must get its value in a modifier. */
  private void bind(String input, String value) {
    if (ModelicaText.isName(input)) {
      modifiers.add(input + " = " + value);
    } else {
      equations.add(ofPlant(input) + " = " + value);
    }
  }

  private static String literal(SspComponent.Port port, Object value) {
    return switch (port.type()) {
      case "String" -> ModelicaText.string(value.toString());
      case "Enumeration" ->
          throw new InvalidInputException("the type of '" + port.name() + "' is not known");
      default -> port.text(value);
    };
  }

  private String signal(String name) {
    if (name.startsWith("der(") && name.endsWith(")")) {
      return "der(" + signal(name.substring(4, name.length() - 1)) + ")";
    }
    SspComponent.Port port = plant.ports.get(name);
    return port != null && port.type().equals("Boolean")
        ? "if " + ofPlant(name) + " then 1 else 0"
        : ofPlant(name);
  }

  private static String ofPlant(String variable) {
    if (!ModelicaText.isReference(variable) || variable.startsWith("_D_")) {
      throw new InvalidInputException("'" + variable + "' is no name of the Modelica source");
    }
    return "plant." + variable;
  }

  private static String ofController(String variable) {
    return "controller." + ModelicaText.identifier(variable);
  }

  /** Imports, global names and URIs start at the top, which the copied classes have left. */
  private String nested(String owner) {
    String text = String.join("\n\n", source.classes().values());
    String home = owner + ".Examples.Sources.";
    for (String top : source.classes().keySet()) {
      String name = "(" + Pattern.quote(top) + ")(?!\\w)";
      text =
          text.replaceAll(
                  "(\\bimport\\s+(?:\\w+\\s*=\\s*)?|(?<=[\\s(=,])\\.)" + name + "(?!\\s*=)",
                  "$1" + home + "$2")
              .replaceAll("modelica://" + name + "/", "modelica://" + owner + "/");
    }
    return text;
  }
}
