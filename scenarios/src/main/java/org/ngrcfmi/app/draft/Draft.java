package org.ngrcfmi.app.draft;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.ModelDescription;
import org.ngrcfmi.fmi.Variable;

/** A commented scenario for a transition, guessed from a plant's model description. */
public final class Draft {
  private static final int TRAINING_VALUES = 5;
  private static final int MAX_LISTED = 8;
  private static final int MAX_COMMENT = 80;

  private static final String TEMPLATE =
      """
      # A first scenario for %s, guessed from its model description.
      # Check the parameter, the training values and the goal. 'ngrc schema' lists every key.
      version: 2
      plant:
        fmu: %s
      %s  # Seconds between samples, %s. Aim at 30 to 200 samples per oscillation.
        step: %s
        # What is measured. The twin is best if these are all of the plant's states.
      %s  # The input or parameter whose value decides the regime.
      %s  # The inputs that the controller may command. With none, it commands the parameter.
      %s  # Where the plant counts as failed:
        # fails-when: {%s: {below: -1000, above: 1000}}
      training:
        # Five or more values at which the plant can run safely. Each run begins at its start state.
        values: [%s]
        samples: 2000
      goal:
        from: %s
        # A value; or a request such as {regime: periodic, period: 3} or {set-point: {%s: 1}}.
        to: %s
        objective: fastest-settling
        # The most samples in which a trial counts as fast. Left out, every arrival does.
        # settling-steps:
      trials: 50
      """;

  private final ModelDescription description;
  private final Roles roles;

  /** {@code parameter} names the variable that decides the regime; if null, it is guessed. */
  public Draft(Fmu fmu, @Nullable String parameter) {
    description = fmu.description();
    roles = Roles.of(fmu, parameter);
  }

  /**
   * The scenario as a file that finds its plant at {@code plantFile}, followed by {@code more}.
   *
   * @param step what the plant's motion suggests, if it showed any
   */
  public String yaml(String plantFile, String more, Optional<Double> step) {
    String firstSignal = Scenario.quoted(roles.signals().get(0).name());
    double spacing = spacing();
    return TEMPLATE.formatted(
        comment(description.modelName()),
        Scenario.quoted(plantFile),
        more,
        step.isPresent() ? "from a run of the plant" : "NOT CHECKED",
        Numbers.plain(step.orElse(1.0)),
        list("signals", roles.signals()) + others("Further outputs", roles.otherOutputs()),
        "  parameter: "
            + entry(roles.parameter())
            + others("Other candidates", roles.otherParameters()),
        list("actuators", roles.actuators()),
        firstSignal,
        IntStream.range(0, TRAINING_VALUES)
            .mapToObj(i -> value(i * spacing))
            .collect(Collectors.joining(", ")),
        value(0),
        firstSignal,
        value(TRAINING_VALUES * spacing));
  }

  /** What was guessed and what needs the user's eye, a sentence each. */
  public List<String> remarks() {
    String guess =
        "Signals: %s. Parameter: %s. Actuators: %s."
            .formatted(
                names(roles.signals()),
                roles.parameter().name(),
                roles.actuators().isEmpty() ? "the parameter" : names(roles.actuators()));
    return roles.parameter().isDrivable() || !roles.actuators().isEmpty()
        ? List.of(guess)
        : List.of(
            guess,
            "The plant has no input and its parameter is fixed during a run, so it can be recorded"
                + " and scanned, but not controlled.");
  }

  /** Between training values: 2% of the start value, towards the side that has room. */
  private double spacing() {
    Variable parameter = roles.parameter();
    double start = Roles.start(parameter);
    double wanted = start == 0 ? 0.1 : Math.abs(start) / 50;
    double above = Math.min(wanted, (parameter.max() - start) / (2 * TRAINING_VALUES));
    double below = Math.min(wanted, (start - parameter.min()) / (2 * TRAINING_VALUES));
    return Double.parseDouble(Numbers.rounded(above >= below ? above : -below, 1));
  }

  private String value(double offset) {
    return Numbers.plain(Roles.start(roles.parameter()) + offset);
  }

  static String list(String key, List<Variable> variables) {
    return variables.isEmpty()
        ? "  " + key + ": []\n"
        : variables.stream()
            .map(variable -> "    - " + entry(variable))
            .collect(Collectors.joining("", "  " + key + ":\n", ""));
  }

  private static String entry(Variable variable) {
    return Scenario.quoted(variable.name()) + about(variable) + "\n";
  }

  /** A comment with the variable's description and unit, or nothing. */
  static String about(Variable variable) {
    boolean plain = variable.unit().isEmpty() || variable.unit().equals("1");
    String about = comment(variable.description() + (plain ? "" : " [" + variable.unit() + "]"));
    return about.isEmpty() ? "" : "  # " + about;
  }

  private static String others(String title, List<Variable> variables) {
    return variables.isEmpty() ? "" : "  # " + title + ": " + comment(names(variables)) + "\n";
  }

  private static String names(List<Variable> variables) {
    return variables.stream()
            .limit(MAX_LISTED)
            .map(Variable::name)
            .collect(Collectors.joining(", "))
        + (variables.size() > MAX_LISTED ? ", ..." : "");
  }

  /** The FMU's text on one short line, so that it stays a comment. */
  static String comment(String text) {
    String line = text.replaceAll("[\\p{C}\\p{Z}]+", " ").strip();
    return line.codePointCount(0, line.length()) > MAX_COMMENT
        ? line.substring(0, line.offsetByCodePoints(0, MAX_COMMENT)) + "..."
        : line;
  }
}
