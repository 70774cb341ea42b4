package org.ngrcfmi.export;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.export.internal.ModelicaText;
import org.ngrcfmi.export.internal.Variable;

/** Writes the Modelica block of a controller, with the connectors and functions that it needs. */
final class ModelicaBlock {
  private static final String BLOCK =
      """
        block Controller %1$s
          final parameter Real samplePeriod(unit = "s") = %2$s "Time between samples";
      %3$s  protected
          parameter Real firstSample(unit = "s", fixed = false);
          Internal.Law law = Internal.Law();
          discrete Real shown[%4$s](start = {%5$s}, each fixed = true) "The outputs, in their order";
        initial equation
          firstSample = time;
        equation
          when sample(firstSample, samplePeriod) then
            shown = Internal.takeSample(law, time, cat(1, %6$s), enable, outputDelay == 1);
          end when;
      %7$s    annotation(
            Icon(coordinateSystem(extent = {{-100, -100}, {100, 100}}), graphics = {
              Rectangle(extent = {{-100, -100}, {100, 100}}, lineColor = {0, 0, 127},
                fillColor = {255, 255, 255}, fillPattern = FillPattern.Solid),
              Line(points = {{-70, -60}, {-40, -60}, {-40, 10}, {70, 10}}, color = {160, 160, 164},
                pattern = LinePattern.Dash),
              Line(points = {{-70, -60}, {-40, -60}, {-25, -45}, {-5, 0}, {20, 10}, {70, 10}},
                color = {0, 0, 127}, thickness = 0.5, smooth = Smooth.Bezier),
              Text(extent = {{-70, 35}, {70, 80}}, textString = "NGRC", textColor = {0, 0, 127}),
              Text(extent = {{-150, 110}, {150, 150}}, textString = "%%name", textColor = {0, 0, 255})}),
            Documentation(info = %8$s));
        end Controller;
      """;

  private static final String INTERNAL =
      """
        package Internal "The C runtime, which is in Resources/Include"
          class Law
            extends ExternalObject;
            function constructor
              output Law law;
              external "C" law = %1$sblock_open() annotation(Include = %2$s);
            end constructor;
            function destructor
              input Law law;
              external "C" %1$sblock_close(law) annotation(Include = %2$s);
            end destructor;
          end Law;

          impure function takeSample
            input Law law;
            input Real now;
            input Real inputs[:];
            input Boolean enabled;
            input Boolean delayed;
            output Real outputs[%3$s];
            external "C" %1$sblock_sample(law, now, inputs, enabled, delayed, outputs)
              annotation(Include = %2$s);
          end takeSample;
        end Internal;
      """;

  private static final String TABLE =
      """
      block Forecast "The present and the future of one of the controller's inputs, from a table"
        parameter Real values[:] "Each holds until the next, and the last for ever";
        parameter Real interval(unit = "s") = %1$s "Time between the values";
        parameter Real startTime(unit = "s") = 0 "The time of the first value";
        Interfaces.RealOutput now
          annotation(Placement(transformation(extent = {{100, 40}, {120, 60}})));
        Interfaces.RealOutput ahead[%3$s]
          annotation(Placement(transformation(extent = {{100, -60}, {120, -40}})));
      protected
        parameter Real firstSample(unit = "s", fixed = false);
        function future
          input Real values[:], rows, stride;
          output Real y[%3$s + 1];
        algorithm
          for k in 0:%3$s loop
            y[k + 1] := values[max(1, min(size(values, 1), 1 + integer(rows + k*stride + 1e-6)))];
          end for;
          annotation(Inline = false);
        end future;
        discrete Real all[%3$s + 1](each start = values[1], each fixed = true);
      initial equation
        firstSample = time;
      equation
        when sample(firstSample, %1$s) then
          all = future(values, (time - startTime)/interval, %2$s/interval);
        end when;
        now = all[1];
        ahead = all[2:end];
        annotation(Icon(graphics = {
          Rectangle(extent = {{-100, -100}, {100, 100}}, lineColor = {0, 0, 127}, fillColor = {255, 255, 255}, fillPattern = FillPattern.Solid),
          Line(points = {{-70, -50}, {-30, -50}, {-30, 50}, {20, 50}, {20, 0}, {70, 0}}, color = {0, 0, 127}),
          Text(extent = {{-150, 110}, {150, 150}}, textString = "%%name", textColor = {0, 0, 255})}));
      end Forecast;
    """;

  private static final String CONNECTOR =
      """
          connector %1$s%2$s = %3$s %1$s annotation(Icon(graphics = {Polygon(
            points = {{-100, 100}, {100, 0}, {-100, -100}, {-100, 100}},
            lineColor = %4$s, fillColor = %5$s, fillPattern = FillPattern.Solid)}));
      """;

  private final Packable controller;
  private final List<Variable> variables;
  private final List<Variable> outputs;
  private final String prefix;

  /** The runtime's C names all start with {@code prefix}. */
  ModelicaBlock(ControllerFmu fmu, String prefix) {
    controller = fmu.controller;
    // An array stands under its first element.
    variables =
        fmu.variables().stream().filter(v -> !isAhead(v) || v.name().endsWith("[1]")).toList();
    outputs = variables.stream().filter(Variable::calculated).toList();
    this.prefix = prefix;
  }

  String block() {
    var equations = new StringBuilder();
    for (int i = 0; i < outputs.size(); i++) {
      String form =
          outputs.get(i).type() == Variable.Type.INTEGER
              ? "    %s = integer(shown[%s]);\n"
              : outputs.get(i).type() == Variable.Type.BOOLEAN
                  ? "    %s = shown[%s] > 0.5;\n"
                  : "    %s = shown[%s];\n";
      equations.append(form.formatted(name(outputs.get(i)), i + 1));
    }
    return BLOCK.formatted(
        ModelicaText.string(controller.purpose()),
        Numbers.exact(controller.step()),
        variables.stream().map(this::declaration).collect(Collectors.joining()),
        outputs.size(),
        outputs.stream().map(Variable::startText).collect(Collectors.joining(", ")),
        variables.stream()
            .filter(
                v ->
                    !v.calculated()
                        && !List.of(ControllerFmu.ENABLE, ControllerFmu.OUTPUT_DELAY)
                            .contains(v.name()))
            .map(v -> isAhead(v) ? name(v) : "{" + reading(v) + "}")
            .collect(Collectors.joining(", ")),
        equations,
        ModelicaText.string(ControllerPage.modelica(controller)));
  }

  String internal(String header) {
    return INTERNAL.formatted(
        prefix, ModelicaText.string("#include \"" + header + "\""), outputs.size());
  }

  /**
   * The block that fills an input and its future from a table, if the controller has such inputs.
   */
  String table() {
    Packable.Preview preview = controller.preview();
    return preview.count() == 0 && preview.duty() == null
        ? ""
        : "\n"
            + TABLE.formatted(
                Numbers.exact(controller.step()), Numbers.exact(preview.step()), preview.count());
  }

  /** Types that connect to those of Modelica.Blocks, without needing that library. */
  static String interfaces() {
    String white = "{255, 255, 255}";
    return "  package Interfaces \"Connectors, as in Modelica.Blocks.Interfaces\"\n"
        + CONNECTOR.formatted("Real", "Input", "input", "{0, 0, 127}", "{0, 0, 127}")
        + CONNECTOR.formatted("Real", "Output", "output", "{0, 0, 127}", white)
        + CONNECTOR.formatted("Boolean", "Input", "input", "{255, 0, 255}", "{255, 0, 255}")
        + CONNECTOR.formatted("Boolean", "Output", "output", "{255, 0, 255}", white)
        + CONNECTOR.formatted("Integer", "Input", "input", "{255, 127, 0}", "{255, 127, 0}")
        + CONNECTOR.formatted("Integer", "Output", "output", "{255, 127, 0}", white)
        + "  end Interfaces;\n";
  }

  /** A measurement is read as it was before the event, so that a loop is never algebraic. */
  private static String reading(Variable variable) {
    boolean measured =
        Stream.of(ControllerFmu.measurement(""), ControllerFmu.applied(""))
            .anyMatch(variable.name()::startsWith);
    String value = measured ? "pre(" + name(variable) + ")" : name(variable);
    return variable.type() == Variable.Type.BOOLEAN ? "if " + value + " then 1.0 else 0.0" : value;
  }

  private String declaration(Variable variable) {
    String type = variable.type().element();
    String unit =
        (isAhead(variable) ? "[" + controller.preview().count() + "]" : "")
            + (variable.unit().isEmpty()
                ? ""
                : (isAhead(variable) ? "(each unit = " : "(unit = ")
                    + ModelicaText.string(variable.unit())
                    + ")");
    if (variable.name().equals(ControllerFmu.OUTPUT_DELAY)) {
      return """
          parameter Integer outputDelay(min = 0, max = 1) = 1
            "Samples by which the commands follow their measurements";
      """;
    }
    String description = ModelicaText.string(variable.description());
    if (variable.role() == Variable.Role.CONSTANT) {
      return "    final parameter %s %s%s = %s %s;\n"
          .formatted(type, name(variable), unit, variable.startText(), description);
    }
    if (variable.causality().equals("parameter")) {
      // An input with a value of its own needs no connection, and unlike a parameter may change.
      boolean adjustable = controller instanceof PackableTracking;
      return "    %s %s %s%s = %s %s;\n"
          .formatted(
              adjustable ? "input" : "parameter",
              type,
              name(variable),
              unit,
              variable.startText(),
              description);
    }
    return "    Interfaces.%s%s %s%s %s\n      annotation(Placement(transformation(%s)));\n"
        .formatted(
            type,
            variable.calculated() ? "Output" : "Input",
            name(variable),
            unit,
            description,
            place(variable));
  }

  /** Inputs go down the left side, and outputs down the right. */
  private String place(Variable connector) {
    List<Variable> side =
        variables.stream().filter(v -> v.causality().equals(connector.causality())).toList();
    int half = Math.max(1, Math.min(10, 90 / side.size()));
    int x = (connector.calculated() ? 1 : -1) * (100 + half);
    int y = 100 - (200 * side.indexOf(connector) + 100) / side.size();
    return "extent = {{%s, %s}, {%s, %s}}".formatted(x - half, y - half, x + half, y + half);
  }

  private static String name(Variable variable) {
    return ModelicaText.identifier(
        isAhead(variable) ? variable.name().replaceFirst("\\[1]$", "") : variable.name());
  }

  private static boolean isAhead(Variable variable) {
    return variable.name().startsWith("ahead_");
  }
}
