package org.ngrcfmi.app.draft;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.Variable.Causality;

/**
 * The part that each of a plant's variables most likely plays.
 *
 * @param otherOutputs outputs that are left out of the signals
 * @param otherParameters what else could be the parameter, likeliest first
 */
record Roles(
    List<Variable> signals,
    List<Variable> otherOutputs,
    Variable parameter,
    List<Variable> otherParameters,
    List<Variable> actuators) {
  /** More signals than this leave no room for a useful order. */
  private static final int MAX_SIGNALS = 12;

  private static final Pattern START_VALUE = Pattern.compile("(?i).*([._]start|[._]init(ial)?)");

  /** {@code parameter} is the user's choice, if there is one. */
  static Roles of(Fmu fmu, @Nullable String parameter) {
    List<Variable> reals =
        fmu.description().variables().stream().filter(v -> v.type() == Variable.Type.REAL).toList();
    List<Variable> candidates =
        reals.stream()
            .filter(v -> v.causality() == Causality.INPUT || v.causality() == Causality.PARAMETER)
            .sorted(Comparator.comparingInt(Roles::unlikelihood))
            .toList();
    if (candidates.isEmpty()) {
      throw new InvalidInputException(
          fmu.name() + " has no real input or parameter, so nothing can change its regime");
    }
    Variable chosen = parameter == null ? candidates.get(0) : fmu.variable(parameter);
    if (!candidates.contains(chosen)) {
      throw new InvalidInputException(
          "'%s' is not a real input or parameter of %s".formatted(parameter, fmu.name()));
    }
    List<Variable> outputs = distinct(fmu, with(Causality.OUTPUT, reals));
    List<Variable> signals = signals(fmu, reals, outputs);
    return new Roles(
        signals,
        without(outputs, signals),
        chosen,
        without(candidates, List.of(chosen)),
        without(with(Causality.INPUT, reals), List.of(chosen)));
  }

  /** An input that rests at 0 is more often a force than an operating point. */
  private static int unlikelihood(Variable variable) {
    if (variable.causality() == Causality.INPUT) {
      return start(variable) != 0 ? 0 : 1;
    }
    return START_VALUE.matcher(variable.name()).matches() ? 4 : variable.isDrivable() ? 2 : 3;
  }

  static double start(Variable variable) {
    return variable.start() instanceof Number number ? number.doubleValue() : 0;
  }

  /** Outputs beyond the whole state are functions of it, and only add features. */
  private static List<Variable> signals(Fmu fmu, List<Variable> reals, List<Variable> outputs) {
    Set<String> names = new HashSet<>(reals.stream().map(Variable::name).toList());
    List<Variable> states =
        distinct(
            fmu, reals.stream().filter(v -> derivativeNames(v).anyMatch(names::contains)).toList());
    Set<Variable> ofStates = new HashSet<>(states.stream().map(fmu::original).toList());
    List<Variable> measured =
        outputs.stream().filter(v -> ofStates.contains(fmu.original(v))).toList();
    boolean wholeState = !measured.isEmpty() && measured.size() == states.size();
    List<Variable> signals = wholeState ? measured : outputs.isEmpty() ? states : outputs;
    if (signals.isEmpty()) {
      throw new InvalidInputException(
          fmu.name() + " has no real output or state, so there is nothing to learn from");
    }
    return signals.stream().limit(MAX_SIGNALS).toList();
  }

  /** In FMI 3 the derivative of x[1] is an element of the array der(x). */
  private static Stream<String> derivativeNames(Variable state) {
    return Stream.of(
            "der(" + state.name() + ")",
            state.name().replaceFirst("^(.*)(\\[[\\d,]+])$", "der($1)$2"))
        .filter(name -> !name.equals(state.name()));
  }

  private static List<Variable> with(Causality causality, List<Variable> variables) {
    return variables.stream().filter(v -> v.causality() == causality).toList();
  }

  private static List<Variable> without(List<Variable> all, List<Variable> some) {
    return all.stream().filter(v -> !some.contains(v)).toList();
  }

  /** The first of each group of aliases. */
  private static List<Variable> distinct(Fmu fmu, List<Variable> variables) {
    Set<Variable> seen = new HashSet<>();
    return variables.stream().filter(v -> seen.add(fmu.original(v))).toList();
  }
}
