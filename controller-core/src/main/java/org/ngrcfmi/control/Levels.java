package org.ngrcfmi.control;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.ngrcfmi.data.InvalidInputException;

/**
 * An actuator that takes only some values, as an on/off heater does.
 *
 * @param dwell the least seconds between its changes
 * @param type that of the plant's input, and so of the command
 */
public record Levels(String actuator, List<Double> values, double dwell, Type type) {
  public static final int MAX_VALUES = 64;

  /** A variable's type in FMI. */
  public enum Type {
    REAL,
    INTEGER,
    BOOLEAN
  }

  public Levels {
    values = values.stream().sorted().distinct().toList();
    if (values.size() < 2
        || values.size() > MAX_VALUES
        || !values.stream().allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "'%s' needs from 2 to %s different levels".formatted(actuator, MAX_VALUES));
    }
    if (!(dwell >= 0 && Double.isFinite(dwell))) {
      throw new InvalidInputException("the dwell of '%s' must be 0 or more".formatted(actuator));
    }
  }

  public double nearest(double value) {
    return Collections.min(values, Comparator.comparingDouble(level -> Math.abs(level - value)));
  }

  /** The least samples between its changes. */
  public int samples(double step) {
    return (int) Math.max(1, Math.min(1e6, Math.ceil(dwell / step - 1e-6)));
  }
}
