package org.ngrcfmi.control;

import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;

/** A variable and a range of its values. Either end may be infinite. */
public record Band(String name, double min, double max) {
  public Band {
    if (!(min < max)) {
      throw new InvalidInputException(
          "the range of '%s' must give its lower end first, not %s to %s"
              .formatted(name, Numbers.plain(min), Numbers.plain(max)));
    }
  }

  public double width() {
    return max - min;
  }

  /** The value a {@code share} of the way from min to max. */
  public double at(double share) {
    return min + share * width();
  }

  /** The value in the range that is nearest to {@code value}. */
  public double clip(double value) {
    return Math.max(min, Math.min(max, value));
  }

  /** How far {@code value} is outside; 0 inside. */
  public double excess(double value) {
    return Math.abs(value - clip(value));
  }
}
