package org.ngrcfmi.export.internal;

import org.ngrcfmi.data.Numbers;

/**
 * One row of an FMU's variable table.
 *
 * @param start the value after a reset; the model description shows it for inputs and parameters
 * @param unit empty if there is none
 */
public record Variable(
    String name, Type type, Role role, double start, String unit, String description) {

  /** An FMI type, with its code in {@code variables.h}. */
  public enum Type {
    REAL("Real", 0),
    INTEGER("Integer", 1),
    BOOLEAN("Boolean", 2);

    private final String element;
    final int code;

    Type(String element, int code) {
      this.element = element;
      this.code = code;
    }

    /** The type's name in FMI and SSP files. */
    public String element() {
      return element;
    }
  }

  /** What a variable is for, with its access code in {@code variables.h}. */
  public enum Role {
    STATE("output", "continuous", 0),
    DERIVATIVE("local", "continuous", 0),
    SAMPLED_OUTPUT("output", "discrete", 0),
    CONSTANT("local", "constant", 0),
    PARAMETER("parameter", "fixed", 1),
    TUNABLE("parameter", "tunable", 2),
    INPUT("input", "continuous", 3);

    private final String causality;
    private final String variability;
    final int access;

    Role(String causality, String variability, int access) {
      this.causality = causality;
      this.variability = variability;
      this.access = access;
    }
  }

  public static Variable real(
      String name, Role role, double start, String unit, String description) {
    return new Variable(name, Type.REAL, role, start, unit, description);
  }

  public Variable as(Type other) {
    return new Variable(name, other, role, start, unit, description);
  }

  public String causality() {
    return role.causality;
  }

  String variability() {
    return type != Type.REAL && role == Role.INPUT ? "discrete" : role.variability;
  }

  /** Whether the FMU computes it, so that a host cannot set it. */
  public boolean calculated() {
    return role.access == 0 && role != Role.CONSTANT;
  }

  /** The start value as XML writes this type. */
  public String startText() {
    return switch (type) {
      case REAL -> Numbers.exact(start);
      case INTEGER -> Integer.toString((int) start);
      case BOOLEAN -> Boolean.toString(start != 0);
    };
  }
}
