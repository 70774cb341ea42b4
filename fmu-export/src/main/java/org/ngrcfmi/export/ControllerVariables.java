package org.ngrcfmi.export;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.export.ControllerFmu.Label;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.export.internal.Variable.Role;

/** The controller FMU's variable table, in the order that {@code controller.c} expects. */
final class ControllerVariables {
  private static final Label NONE = new Label("", "");

  private ControllerVariables() {}

  static List<Variable> of(ControllerDesign design, Map<String, Label> labels) {
    List<Variable> all = new ArrayList<>(settings(design.gain()));
    for (String signal : design.sensors()) {
      String name = ControllerFmu.measurement(signal);
      all.add(port(name, Role.INPUT, 0, "Measurement of ", signal, labels));
    }
    for (Actuator actuator : design.actuators()) {
      String input = actuator.name();
      String name = ControllerFmu.command(input);
      all.add(port(name, Role.SAMPLED_OUTPUT, actuator.neutral(), "Command for ", input, labels));
    }
    for (String signal : design.signals()) {
      String name = ControllerFmu.reference(signal);
      all.add(port(name, Role.SAMPLED_OUTPUT, 0, "Reference for ", signal, labels));
    }
    return all;
  }

  private static List<Variable> settings(double gain) {
    String enable = "While false, commands are neutral. The plan starts when it turns true";
    String phases =
        Arrays.stream(Phase.values())
            .map(phase -> phase.code() + " " + phase.name().toLowerCase(Locale.ROOT))
            .collect(joining(", "));
    String delay =
        "1 if commands reach the plant in the next step, as under Jacobi masters;"
            + " 0 if in the same step";
    return List.of(
        new Variable(ControllerFmu.ENABLE, Variable.Type.BOOLEAN, Role.INPUT, 1, "", enable),
        new Variable(
            ControllerFmu.PHASE, Variable.Type.INTEGER, Role.SAMPLED_OUTPUT, 0, "", phases),
        new Variable(
            ControllerFmu.OUTPUT_DELAY, Variable.Type.INTEGER, Role.PARAMETER, 1, "", delay),
        Variable.real(
            ControllerFmu.GAIN,
            Role.TUNABLE,
            gain,
            "1/s",
            "K of the proportional and feed-forward laws"));
  }

  private static Variable port(
      String name, Role role, double start, String purpose, String of, Map<String, Label> labels) {
    Label label = labels.getOrDefault(of, NONE);
    String detail = label.description().isBlank() ? "" : ": " + label.description();
    return Variable.real(name, role, start, label.unit().strip(), purpose + of + detail);
  }
}
