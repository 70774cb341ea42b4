package org.ngrcfmi.app.scenario;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.TimeHints;

/** The keys under {@code plant} that say how its recordings are read, or with a model its duty. */
public final class ReadingKeys {
  public static final List<String> ALL = List.of("time", "time-unit", "date-order", "sheet");

  private ReadingKeys() {}

  /** {@code step} serves if there is no time column. */
  public static TimeHints hints(Node plant, @Nullable Double step) {
    return new TimeHints(
        plant.get("time").optional(Node::text),
        plant.get("time-unit").optional(Node::text),
        plant.get("date-order").optional(Node::text),
        step,
        plant.get("sheet").optional(Node::text));
  }
}
