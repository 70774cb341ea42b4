package org.ngrcfmi.app.study;

import java.util.List;
import org.ngrcfmi.app.scenario.Node;
import org.ngrcfmi.app.scenario.Scenario;

/** A change to a scenario, as {@code key=value}, and where it was written. */
record Setting(String assignment, String origin) {
  static Setting of(String key, Node value) {
    return new Setting(key + "=" + value.yaml(), value.origin());
  }

  static List<Setting> allOf(Node keys) {
    return keys.entries().entrySet().stream().map(e -> of(e.getKey(), e.getValue())).toList();
  }

  static Scenario apply(List<Setting> settings, Scenario scenario) {
    Scenario changed = scenario;
    for (Setting setting : settings) {
      changed = changed.with(setting.assignment, setting.origin);
    }
    return changed;
  }
}
