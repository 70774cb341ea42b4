package org.ngrcfmi.export;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.export.ControllerFmu.Label;
import org.ngrcfmi.export.internal.Variable;
import org.ngrcfmi.export.internal.Variable.Role;

/** Makes the rows of a controller FMU's variable table, with the plant's labels. */
record ControllerVariables(Map<String, Label> labels) {
  private static final Label NONE = new Label("", "");

  /** The variables that every controller starts with. {@code enabling} says what enable does. */
  static List<Variable> common(String enabling) {
    String enable = "While false, commands are neutral. " + enabling;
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
            ControllerFmu.OUTPUT_DELAY, Variable.Type.INTEGER, Role.PARAMETER, 1, "", delay));
  }

  Variable setPoint(String signal, double start) {
    return port(ControllerFmu.setPoint(signal), Role.INPUT, start, "Set point of ", signal);
  }

  Variable request(String parameter, double start) {
    return port(
        ControllerFmu.setPoint(parameter),
        Role.INPUT,
        start,
        "The regime wanted, as a value of ",
        parameter);
  }

  Variable measurement(String signal, double start) {
    return port(ControllerFmu.measurement(signal), Role.INPUT, start, "Measurement of ", signal);
  }

  Variable command(Actuator actuator) {
    String name = ControllerFmu.command(actuator.name());
    return port(name, Role.SAMPLED_OUTPUT, actuator.neutral(), "Command for ", actuator.name());
  }

  Variable reference(String signal) {
    return port(ControllerFmu.reference(signal), Role.SAMPLED_OUTPUT, 0, "Reference for ", signal);
  }

  static Variable fault() {
    return new Variable(
        ControllerFmu.FAULT,
        Variable.Type.INTEGER,
        Role.SAMPLED_OUTPUT,
        0,
        "",
        "Why phase is 4, or else 0. The documentation lists the causes.");
  }

  Variable estimate(String signal) {
    return port(ControllerFmu.estimate(signal), Role.SAMPLED_OUTPUT, 0, "Estimate of ", signal);
  }

  Variable applied(Actuator actuator) {
    return port(
        ControllerFmu.applied(actuator.name()),
        Role.INPUT,
        actuator.neutral(),
        "The command that really acts on ",
        actuator.name());
  }

  Variable moving(Operation.Moving one) {
    return switch (one.kind()) {
      case MIN ->
          port(one.input(), Role.INPUT, one.usual(), "Lower edge of the band of ", one.variable());
      case MAX ->
          port(one.input(), Role.INPUT, one.usual(), "Upper edge of the band of ", one.variable());
      case PRICE ->
          Variable.real(one.input(), Role.INPUT, one.usual(), "", "Price of " + one.variable());
    };
  }

  static Variable ahead(Variable present, int k) {
    return Variable.real(
        ControllerFmu.ahead(present.name(), k),
        Role.INPUT,
        ControllerFmu.NOT_GIVEN,
        present.unit(),
        "What " + present.name() + " will be, at multiples of previewStep from now");
  }

  /** The lower limits, the upper ones, and the detuning. */
  List<Variable> adjustments(List<Actuator> actuators) {
    List<Variable> all = new ArrayList<>();
    actuators.forEach(
        a ->
            all.add(
                port(
                    ControllerFmu.lower(a.name()),
                    Role.TUNABLE,
                    a.min(),
                    "Lowest command for ",
                    a.name())));
    actuators.forEach(
        a ->
            all.add(
                port(
                    ControllerFmu.upper(a.name()),
                    Role.TUNABLE,
                    a.max(),
                    "Highest command for ",
                    a.name())));
    all.add(
        Variable.real(
            ControllerFmu.DETUNE, Role.TUNABLE, 1, "", "1 is as designed, and more is gentler"));
    return all;
  }

  private Variable port(String name, Role role, double start, String purpose, String of) {
    Label label = labels.getOrDefault(of, NONE);
    String detail = label.description().isBlank() ? "" : ": " + label.description();
    return Variable.real(name, role, start, label.unit().strip(), purpose + of + detail);
  }
}
