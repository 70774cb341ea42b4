package org.ngrcfmi.app.scenario;

import static java.util.Objects.requireNonNullElse;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;

/**
 * What a scenario says of an actuator, a disturbance or a load. Whatever is null comes from the
 * plant.
 */
public record InputKeys(
    String name,
    @Nullable Double min,
    @Nullable Double max,
    double rate,
    @Nullable Double neutral,
    @Nullable Double safe) {
  static InputKeys read(String name, Node node) {
    if (node.isList()) {
      Range range = Range.read(node);
      return new InputKeys(name, range.min(), range.max(), Double.POSITIVE_INFINITY, null, null);
    }
    var keys =
        new InputKeys(
            name,
            node.get("min").optional(Node::number),
            node.get("max").optional(Node::number),
            node.get("rate").or(Double.POSITIVE_INFINITY, Node::positive),
            node.get("neutral").optional(Node::number),
            node.get("safe").optional(Node::number));
    if (keys.lowest() >= keys.highest()) {
      throw node.error("must give its lower end first: it needs a min below its max");
    }
    return keys;
  }

  public double lowest() {
    return requireNonNullElse(min, Double.NEGATIVE_INFINITY);
  }

  public double highest() {
    return requireNonNullElse(max, Double.POSITIVE_INFINITY);
  }

  /** With the ends of a range wherever it has none of its own. */
  InputKeys within(Band range) {
    return new InputKeys(
        name,
        requireNonNullElse(min, range.min()),
        requireNonNullElse(max, range.max()),
        rate,
        neutral,
        safe);
  }

  /** The actuator, which rests where {@code resting} says unless it has a neutral value. */
  Actuator actuator(ToDoubleFunction<String> resting) {
    double rest = neutral != null ? neutral : resting.applyAsDouble(name);
    return new Actuator(name, rest, requireNonNullElse(safe, rest), lowest(), highest(), rate);
  }
}
