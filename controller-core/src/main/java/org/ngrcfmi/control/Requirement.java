package org.ngrcfmi.control;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;

/**
 * What an engineer asks of a set point or an actuator. Tuning aims at it, and the verdict shows it
 * beside the worst figure of all trials.
 *
 * @param variable a tracked signal, or for {@link Kind#TRAVEL} an actuator
 */
public record Requirement(Kind kind, String variable, double limit) {
  /** What is limited. */
  public enum Kind {
    /** The error once the set point is met, in the signal's unit. */
    TOLERANCE,
    /** How far the signal goes beyond a new set point, as a share of the step. */
    OVERSHOOT,
    /** Seconds from a step of the set point until the error stays within the tolerance. */
    SETTLING,
    /** How far a command moves on average, in its unit per second. */
    TRAVEL;

    /** The name in scenario files and reports. */
    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Requirement {
    boolean share = kind == Kind.OVERSHOOT;
    if (!(share ? limit >= 0 && limit <= 1 : limit > 0 && Double.isFinite(limit))) {
      throw new InvalidInputException(
          "the %s of '%s' must be %s, not %s"
              .formatted(
                  kind.label(),
                  variable,
                  share ? "a share of the step from 0 to 1, such as 0.05 for 5%" : "above 0",
                  Numbers.plain(limit)));
    }
  }
}
