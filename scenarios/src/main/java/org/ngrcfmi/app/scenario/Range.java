package org.ngrcfmi.app.scenario;

import java.util.List;

/** The numbers from {@code min} to {@code max}; either may be infinite. */
public record Range(double min, double max) {
  /** Reads {@code [min, max]}, or one number for both. */
  static Range read(Node node) {
    List<Node> ends = node.items();
    if (ends.isEmpty() || ends.size() > 2) {
      throw node.error("must be a range such as [1, 2]");
    }
    var range = new Range(ends.get(0).number(), ends.get(ends.size() - 1).number());
    if (range.min > range.max) {
      throw node.error("must give its lower end first");
    }
    return range;
  }

  /** The value a {@code share} of the way from min to max. */
  public double at(double share) {
    return min + share * (max - min);
  }
}
