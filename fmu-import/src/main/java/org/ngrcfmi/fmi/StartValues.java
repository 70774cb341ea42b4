package org.ngrcfmi.fmi;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;

/** Checks users' start values against the variables they are meant for. */
final class StartValues {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?");

  private StartValues() {}

  /** The named variable, or the alias of it that has the start value. */
  static Variable target(Fmu fmu, String name) {
    Variable named = fmu.variable(name);
    if (named.takesStartValue()) {
      return named;
    }
    // OpenModelica computes an output that is a state from a copy with this name.
    String hidden = "_D_outputAlias_" + name.replace('.', '_');
    return fmu.description().variables().stream()
        .filter(
            other ->
                other.takesStartValue() && (other.isAliasOf(named) || other.name().equals(hidden)))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidModelException(
                    "'%s' of %s takes no start value: it is constant or calculated"
                        .formatted(name, fmu.name())));
  }

  /** A String for a string variable, and a Double for every other. */
  static Object convert(Variable variable, Object value, String fmu) {
    if (variable.type() == Variable.Type.STRING) {
      return value.toString();
    }
    Double number =
        value instanceof Number given
            ? Double.valueOf(given.doubleValue())
            : parse(variable, value.toString().strip());
    if (number == null || !fits(variable, number)) {
      throw new InvalidModelException(
          "'%s' of %s takes %s, not '%s'"
              .formatted(variable.name(), fmu, expected(variable), value));
    }
    return number;
  }

  private static @Nullable Double parse(Variable variable, String text) {
    Integer item = variable.items().get(text);
    if (item != null) {
      return item.doubleValue();
    }
    String lower = text.toLowerCase(Locale.ROOT);
    boolean logical = variable.type() == Variable.Type.BOOLEAN;
    return switch (lower) {
      case "true" -> logical ? Double.valueOf(1) : null;
      case "false" -> logical ? Double.valueOf(0) : null;
      case "inf", "+inf", "infinity" -> Double.valueOf(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity" -> Double.valueOf(Double.NEGATIVE_INFINITY);
      default -> DECIMAL.matcher(lower).matches() ? Double.valueOf(lower) : null;
    };
  }

  private static boolean fits(Variable variable, double number) {
    return switch (variable.type()) {
      case REAL, STRING -> !Double.isNaN(number);
      case BOOLEAN -> number == 0 || number == 1;
      case INTEGER, ENUMERATION ->
          number == (int) number
              && (variable.items().isEmpty() || variable.items().containsValue((int) number));
    };
  }

  private static String expected(Variable variable) {
    return switch (variable.type()) {
      case REAL, STRING -> "a number";
      case BOOLEAN -> "true or false";
      case INTEGER, ENUMERATION ->
          variable.items().isEmpty() ? "a whole number" : "one of " + variable.items();
    };
  }
}
