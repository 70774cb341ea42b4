package org.ngrcfmi.export;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.export.internal.Variable;

/** A controller of either kind, as its FMU and its system need it. */
interface Packable {
  /**
   * The inputs that have a future, with {@code count} values each that are {@code step} seconds
   * apart, and the duty that an example runs.
   */
  record Preview(List<String> inputs, int count, double step, @Nullable Duty duty) {}

  double step();

  default Preview preview() {
    return new Preview(List.of(), 0, step(), null);
  }

  /** Long enough to see the controller do its job. */
  double stopTime();

  byte[] resource();

  /** The plant's signals that are wired to the controller. */
  List<String> sensors();

  List<Actuator> actuators();

  /** The range of each set point; none for a transition. */
  List<Band> setPoints();

  /** For a parameter whose regime the host asks for: some values that an example can ask for. */
  default Map<String, List<Double>> requests() {
    return Map.of();
  }

  /** Whether it has an input for each command that really acts. */
  boolean isTold();

  /** In the order that {@code controller.c} expects. */
  List<Variable> variables(ControllerVariables table);

  /** What it does, in a sentence without its full stop. */
  String purpose();

  /** Adds how it works and how it is wired. */
  void describe(ControllerPage page);
}
