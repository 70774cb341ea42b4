package org.ngrcfmi.control;

import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;

/**
 * What is asked of a set-point controller on a real plant. Start from {@link #DEFAULT}.
 *
 * @param maxSensitivity the most that the peak sensitivity Ms may be
 * @param appliedInputs whether the controller is told the commands that really act
 * @param sensorTimeout seconds without a sound reading, after which the commands go to their safe
 *     values; null leaves that to design
 */
public record Service(
    double maxSensitivity, boolean appliedInputs, @Nullable Double sensorTimeout) {
  public static final Service DEFAULT = new Service(2, false, null);

  /** Every design meets this noise on each sensor, as a share of the signal's range. */
  public static final double NOISE = 0.003;

  /**
   * Under that noise and a further sample of delay: the most RMS move of a command in a sample, as
   * a share of its range.
   */
  public static final double MOVES = 0.03;

  public Service {
    if (!(maxSensitivity > 1)) {
      throw new InvalidInputException(
          "the most sensitivity must be above 1, which is that of no feedback, not "
              + Numbers.plain(maxSensitivity));
    }
    if (sensorTimeout != null && !(sensorTimeout >= 0)) {
      throw new InvalidInputException("the sensors' timeout must be 0 or more");
    }
  }

  public Service withMaxSensitivity(double most) {
    return new Service(most, appliedInputs, sensorTimeout);
  }

  public Service withAppliedInputs(boolean told) {
    return new Service(maxSensitivity, told, sensorTimeout);
  }

  public Service withSensorTimeout(double seconds) {
    return new Service(maxSensitivity, appliedInputs, seconds);
  }
}
