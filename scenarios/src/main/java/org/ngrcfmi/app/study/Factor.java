package org.ngrcfmi.app.study;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.regime.Grid;

/**
 * One thing that a sweep varies.
 *
 * @param key a scenario key, or a free name if the levels bring their own settings
 */
record Factor(String key, String label, List<Level> levels) {
  private static final int MAX_LEVELS = 1000;

  /** One value of a factor; {@code number} is null for a word. */
  record Level(String text, @Nullable Double number, List<Setting> settings) {
    static Level of(Node value, List<Setting> settings) {
      return value.isNumber()
          ? new Level(Numbers.plain(value.number()), value.number(), settings)
          : new Level(value.isScalar() ? value.text() : value.yaml(), null, settings);
    }
  }

  /** Reads a list of values, or keys that give a label and the values or their range. */
  static Factor read(String key, Node node) {
    List<Level> levels;
    if (!node.isMap()) {
      levels = listed(key, node);
    } else if (node.get("values").isPresent()) {
      levels = listed(key, node.allowOnly(List.of("label", "values")).get("values"));
    } else {
      levels = ranged(key, node.allowOnly(List.of("label", "values", "from", "to", "step")));
    }
    if (levels.isEmpty() || levels.size() > MAX_LEVELS) {
      throw node.error("must have from 1 to 1,000 values");
    }
    if (levels.stream().map(Level::text).distinct().count() < levels.size()) {
      throw node.error("has a value twice");
    }
    return new Factor(key, node.isMap() ? node.get("label").or(key, Node::text) : key, levels);
  }

  static Grid grid(Node node) {
    double from = node.get("from").number();
    double to = node.get("to").number();
    double step = node.get("step").positive();
    return node.checked(() -> new Grid(from, to, step));
  }

  boolean isNumeric() {
    return levels.stream().allMatch(level -> level.number() != null);
  }

  List<String> texts() {
    return levels.stream().map(Level::text).toList();
  }

  private static List<Level> listed(String key, Node values) {
    return values.items().stream().map(item -> level(key, item)).toList();
  }

  private static Level level(String key, Node item) {
    if (item.isMap() && item.get("value").isPresent()) {
      item.allowOnly(List.of("value", "set"));
      return Level.of(item.get("value"), Setting.allOf(item.get("set")));
    }
    return Level.of(item, List.of(Setting.of(key, item)));
  }

  private static List<Level> ranged(String key, Node range) {
    return grid(range).values().stream()
        .map(
            value -> {
              String text = Numbers.plain(value);
              return new Level(text, value, List.of(new Setting(key + "=" + text, range.origin())));
            })
        .toList();
  }
}
