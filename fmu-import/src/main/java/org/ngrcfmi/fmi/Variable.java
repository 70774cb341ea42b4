package org.ngrcfmi.fmi;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A scalar variable, with what it inherits from its declared type.
 *
 * @param valueReference unsigned 32 bits; aliases of one type share it, as do the elements of an
 *     array
 * @param unit empty if there is none, like {@code description}
 * @param start a Double, Integer, Boolean or String, a BigInteger beyond 32 bits, or null if the
 *     FMU calculates it
 * @param min infinite if there is none, like {@code max}
 * @param items an enumeration's values by name; otherwise empty
 */
public record Variable(
    String name,
    long valueReference,
    Type type,
    Causality causality,
    Variability variability,
    String unit,
    String description,
    @Nullable Object start,
    double min,
    double max,
    Map<String, Integer> items) {

  /**
   * The kinds of variable. FMI 3's floats are REAL, its integers INTEGER, and its binaries STRING,
   * in hexadecimal.
   */
  public enum Type {
    REAL,
    INTEGER,
    BOOLEAN,
    STRING,
    ENUMERATION;

    /** The type whose functions and value references this one uses. */
    public Type storage() {
      return this == ENUMERATION ? INTEGER : this;
    }
  }

  /** A variable's role towards the outside. */
  public enum Causality {
    PARAMETER,
    CALCULATED_PARAMETER,
    INPUT,
    OUTPUT,
    LOCAL,
    INDEPENDENT
  }

  /** When a variable may change. */
  public enum Variability {
    CONSTANT,
    FIXED,
    TUNABLE,
    DISCRETE,
    CONTINUOUS
  }

  /** Whether it may be set between steps: an input or a tunable parameter. */
  public boolean isDrivable() {
    return causality == Causality.INPUT
        || (causality == Causality.PARAMETER && variability == Variability.TUNABLE);
  }

  /** Whether it may change at any time, and not only at events. */
  public boolean isContinuous() {
    return variability == Variability.CONTINUOUS;
  }

  boolean takesStartValue() {
    return causality == Causality.INPUT
        || causality == Causality.PARAMETER
        || (start != null && variability != Variability.CONSTANT);
  }
}
