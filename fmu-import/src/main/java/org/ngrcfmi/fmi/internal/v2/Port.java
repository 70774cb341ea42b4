package org.ngrcfmi.fmi.internal.v2;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.fmi.Variable;
import org.ngrcfmi.fmi.internal.binary.Buffer;
import org.ngrcfmi.fmi.internal.call.Component;
import org.ngrcfmi.fmi.internal.call.Routine;

/**
 * Numeric variables that are set or read together, with one FMI call for each type. Every trial
 * makes dozens, mostly before the JIT has compiled this class, so it uses plain loops.
 */
final class Port implements Model.Input, Model.Output {
  /** The variables of one type; {@code positions} are their places in the port. */
  static final class Group {
    final Variable.Type type;
    final Routine routine;
    final int[] positions;
    final Buffer references;
    final Buffer values;

    private Group(
        Component component,
        Variable.Type type,
        String function,
        List<Variable> all,
        int[] positions) {
      this.type = type;
      this.positions = positions;
      routine = component.routine(function);
      references = component.allocate(positions.length);
      for (int i = 0; i < positions.length; i++) {
        references.integer(i, (int) all.get(positions[i]).valueReference());
      }
      values = component.allocate(positions.length);
    }
  }

  private static final List<Variable.Type> TYPES =
      List.of(Variable.Type.REAL, Variable.Type.INTEGER, Variable.Type.BOOLEAN);
  private static final List<String> SETTERS =
      List.of("fmi2SetReal", "fmi2SetInteger", "fmi2SetBoolean");
  private static final List<String> GETTERS =
      List.of("fmi2GetReal", "fmi2GetInteger", "fmi2GetBoolean");

  final Group[] groups;
  private final Component component;

  private Port(
      Component component,
      List<String> functions,
      List<Variable> variables,
      Predicate<Variable> only) {
    this.component = component;
    List<Group> found = new ArrayList<>();
    for (int i = 0; i < TYPES.size(); i++) {
      int[] positions = positions(variables, TYPES.get(i), only);
      if (positions.length > 0) {
        found.add(new Group(component, TYPES.get(i), functions.get(i), variables, positions));
      }
    }
    groups = found.toArray(new Group[0]);
  }

  static Port setting(Component component, List<Variable> variables) {
    return setting(component, variables, variable -> true);
  }

  /** Takes values for all {@code variables}, and sets {@code only} some. */
  static Port setting(Component component, List<Variable> variables, Predicate<Variable> only) {
    return new Port(component, SETTERS, variables, only);
  }

  static Port getting(Component component, List<Variable> variables) {
    return new Port(component, GETTERS, variables, variable -> true);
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
    int[] positions = new int[variables.size()];
    int count = 0;
    for (int i = 0; i < positions.length; i++) {
      if (variables.get(i).type().storage() == type && only.test(variables.get(i))) {
        positions[count++] = i;
      }
    }
    return Arrays.copyOf(positions, count);
  }
}
