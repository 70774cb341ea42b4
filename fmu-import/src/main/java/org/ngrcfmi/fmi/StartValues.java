package org.ngrcfmi.fmi;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.cosim.InvalidModelException;

/** Checks users' start values against the variables they are meant for. */
final class StartValues {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?");

  private static final Pattern LONG = Pattern.compile("[-+]?[1-9]\\d{15,19}");
  private static final Pattern HEXADECIMAL = Pattern.compile("(?:\\p{XDigit}{2})*+");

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
                other.takesStartValue()
                    && (fmu.original(other).equals(fmu.original(named))
                        || other.name().equals(hidden)))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidModelException(
                    "'%s' of %s takes no start value: it is constant or calculated"
                        .formatted(name, fmu.name())));
  }

  /** As {@link #convert}, but a value that does not suit the variable is an error. */
  static Object checked(Fmu fmu, Variable variable, Object value) {
    Object converted = convert(fmu, variable, value);
    if (converted == null) {
      throw new InvalidModelException(
          "'%s' of %s takes %s, not '%s'"
              .formatted(variable.name(), fmu.name(), expected(fmu, variable), value));
    }
    Long extent = fmu.declaration.extent(variable);
    if (extent != null && !converted.equals(extent.doubleValue())) {
      throw new InvalidModelException(
          "'%s' of %s sets the size of arrays, so it must be given with the values that the FMU is opened with"
              .formatted(variable.name(), fmu.name()));
    }
    return converted;
  }

  /**
   * A Double, or else text: for a string, and for an integer with more digits than a double has.
   * Null if the value does not suit the variable.
   */
  static @Nullable Object convert(Fmu fmu, Variable variable, Object value) {
    if (variable.type() == Variable.Type.STRING) {
      boolean binary = fmu.typeName(variable).equals("Binary");
      return !binary || HEXADECIMAL.matcher(value.toString()).matches() ? value.toString() : null;
    }
    if (variable.type() == Variable.Type.INTEGER
        && LONG.matcher(value.toString().strip()).matches()) {
      String digits = value.toString().strip();
      return fmu.declaration.holds(variable, new BigInteger(digits)) ? digits : null;
    }
    Double number =
        value instanceof Number given
            ? Double.valueOf(given.doubleValue())
            : parse(variable, value.toString().strip());
    return number != null && fits(fmu, variable, number) ? number : null;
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

  private static boolean fits(Fmu fmu, Variable variable, double number) {
    return switch (variable.type()) {
      case REAL, STRING -> !Double.isNaN(number);
      case BOOLEAN -> number == 0 || number == 1;
      case INTEGER, ENUMERATION ->
          Double.isFinite(number)
              && number == Math.rint(number)
              && fmu.declaration.holds(variable, new BigDecimal(number).toBigInteger())
              && (variable.items().isEmpty() || variable.items().containsValue((int) number));
    };
  }

  private static String expected(Fmu fmu, Variable variable) {
    return switch (variable.type()) {
      case REAL -> "a number";
      case STRING -> "pairs of hexadecimal digits";
      case BOOLEAN -> "true or false";
      case INTEGER, ENUMERATION ->
          variable.items().isEmpty()
              ? "a whole number that fits " + fmu.typeName(variable)
              : "one of " + variable.items();
    };
  }
}
