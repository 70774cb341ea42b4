package org.ngrcfmi.control;

import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;

/**
 * A plant input that the controller commands.
 *
 * @param neutral the command while the controller is idle
 * @param safe the command after a fault
 * @param min the lowest command; may be infinite, like {@code max} and {@code rate}
 * @param rate the fastest change of the command, per second
 */
public record Actuator(
    String name, double neutral, double safe, double min, double max, double rate) {
  public Actuator {
    if (!(min < max)) {
      throw new InvalidInputException("actuator '" + name + "': min must be below max");
    }
    if (!(rate > 0)) {
      throw new InvalidInputException("actuator '" + name + "': rate must be positive");
    }
    for (double value : new double[] {neutral, safe}) {
      if (!Double.isFinite(value) || value < min || value > max) {
        throw new InvalidInputException(
            "actuator '%s': its neutral and safe values must lie from %s to %s, and %s does not"
                .formatted(name, Numbers.plain(min), Numbers.plain(max), Numbers.plain(value)));
      }
    }
  }

  /** The limits as the runtime keeps them, for samples {@code step} seconds apart. */
  Limits.Command limit(double step) {
    return new Limits.Command(neutral, safe, min, max, rate * step);
  }

  /** An actuator without limits whose safe value is its neutral one. */
  public static Actuator unlimited(String name, double neutral) {
    double far = Double.POSITIVE_INFINITY;
    return new Actuator(name, neutral, neutral, -far, far, far);
  }
}
