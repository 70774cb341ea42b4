package org.ngrcfmi.app.run;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.export.ControllerFmu;

/** The plant's units and descriptions, by variable, as a summary shows them. */
public record Labels(Map<String, ControllerFmu.Label> byName) {
  public Summary.Quantity quantity(String name) {
    ControllerFmu.Label label = Objects.requireNonNull(byName.get(name));
    return new Summary.Quantity(name, label.unit(), label.description());
  }

  public Summary.ActuatorPart actuator(Actuator actuator, double scale) {
    return new Summary.ActuatorPart(
        quantity(actuator.name()),
        actuator.neutral(),
        actuator.safe(),
        finite(actuator.min()),
        finite(actuator.max()),
        finite(actuator.rate()),
        scale);
  }

  public static @Nullable Double finite(double limit) {
    return Double.isFinite(limit) ? limit : null;
  }
}
