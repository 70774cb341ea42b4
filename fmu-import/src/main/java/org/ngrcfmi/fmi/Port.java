package org.ngrcfmi.fmi;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.cosim.Model;

/** Numeric variables that are set or read together, with one FMI call for each type. */
final class Port implements Model.Input, Model.Output {
  /** The variables of one type; {@code positions} are their places in the port. */
  static final class Group {
    final Variable.Type type;
    final Routine routine;
    final int[] positions;
    final Buffer references;
    final Buffer values;

    private Group(
        Component component, Variable.Type type, String verb, List<Variable> all, int[] positions) {
      this.type = type;
      this.positions = positions;
      String noun =
          type == Variable.Type.REAL
              ? "Real"
              : type == Variable.Type.INTEGER ? "Integer" : "Boolean";
      routine = component.routine("fmi2" + verb + noun);
      references =
          component.integers(
              IntStream.of(positions).map(i -> (int) all.get(i).valueReference()).toArray());
      values = component.allocate(positions.length);
    }
  }

  final Group[] groups;
  private final Component component;

  private Port(
      Component component, String verb, List<Variable> variables, Predicate<Variable> only) {
    this.component = component;
    groups =
        Stream.of(Variable.Type.REAL, Variable.Type.INTEGER, Variable.Type.BOOLEAN)
            .filter(type -> positions(variables, type, only).length > 0)
            .map(
                type ->
                    new Group(component, type, verb, variables, positions(variables, type, only)))
            .toArray(Group[]::new);
  }

  static Port setting(Component component, List<Variable> variables) {
    return setting(component, variables, variable -> true);
  }

  /** Takes values for all {@code variables}, and sets {@code only} some. */
  static Port setting(Component component, List<Variable> variables, Predicate<Variable> only) {
    return new Port(component, "Set", variables, only);
  }

  static Port getting(Component component, List<Variable> variables) {
    return new Port(component, "Get", variables, variable -> true);
  }

  @Override
  public void write(double[] source) {
    component.requireOpen();
    for (Group group : groups) {
      for (int i = 0; i < group.positions.length; i++) {
        double value = source[group.positions[i]];
        switch (group.type) {
          case REAL -> group.values.real(i, value);
          case BOOLEAN -> group.values.integer(i, value != 0 ? 1 : 0);
          default -> group.values.integer(i, (int) value);
        }
      }
      group.routine.transfer(group.references, group.positions.length, group.values);
    }
  }

  @Override
  public void read(double[] target, int offset) {
    for (Group group : groups) {
      group.routine.transfer(group.references, group.positions.length, group.values);
      for (int i = 0; i < group.positions.length; i++) {
        target[offset + group.positions[i]] =
            switch (group.type) {
              case REAL -> group.values.real(i);
              case BOOLEAN -> group.values.integer(i) != 0 ? 1 : 0;
              default -> group.values.integer(i);
            };
      }
    }
  }

  private static int[] positions(
      List<Variable> variables, Variable.Type type, Predicate<Variable> only) {
    return IntStream.range(0, variables.size())
        .filter(i -> variables.get(i).type().storage() == type && only.test(variables.get(i)))
        .toArray();
  }
}
