package org.ngrcfmi.track.trial;

/**
 * A parameter in which the real plant may differ from its model.
 *
 * @param value the model's
 * @param low the lowest that trials give it
 */
public record Parameter(String name, double value, double low, double high) {
  /** The share by which trials change a parameter. */
  public static final double CHANGE = 0.1;

  /** Changed by up to {@link #CHANGE}, as far as that stays from {@code min} to {@code max}. */
  public static Parameter of(String name, double value, double min, double max) {
    return within(name, value, CHANGE * Math.abs(value), min, max);
  }

  /** The same for a {@code change} in the parameter's own unit. */
  public static Parameter within(String name, double value, double change, double min, double max) {
    return new Parameter(
        name,
        value,
        Math.min(value, Math.max(min, value - change)),
        Math.max(value, Math.min(max, value + change)));
  }

  /** The value a {@code share} of the way to the high end, or if negative to the low end. */
  public double at(double share) {
    return value + share * (share > 0 ? high - value : value - low);
  }

  public Parameter scaled(double share) {
    return new Parameter(name, value, at(-share), at(share));
  }

  /** The largest change, as a share of the value. */
  public double change() {
    return Math.max(high - value, value - low) / Math.abs(value);
  }
}
