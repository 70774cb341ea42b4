package org.ngrcfmi.app.verify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.experiment.PlantDefaults;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.Variable;

/**
 * Refuses a revised plant in which the controller's numbers mean something else. Its trials could
 * pass all the same.
 */
record RevisionCheck(StoredRun run, Fmu revised, Progress progress) {
  void requireSameMeaning() {
    Summary.ControlPart control = requireNonNull(run.summary().control());
    List<Summary.Quantity> known =
        Stream.concat(
                run.summary().plant().signals().stream(),
                control.actuators().stream().map(Summary.ActuatorPart::input))
            .toList();
    known.forEach(quantity -> requireUnit(quantity.name(), quantity.unit()));
    if (!run.has(RunFiles.PLANT)) {
      return;
    }
    try (Fmu original = Fmu.open(run.file(RunFiles.PLANT))) {
      TrackingPart tracking = run.summary().tracking();
      for (String name : tracking == null ? List.<String>of() : tracking.disturbances()) {
        original.findVariable(name).ifPresent(before -> requireUnit(name, before.unit()));
      }
      for (Summary.ActuatorPart actuator : control.actuators()) {
        original
            .findVariable(actuator.input().name())
            .ifPresent(before -> requireLimits(actuator, before));
      }
    }
  }

  private void requireUnit(String name, String before) {
    String now = revised.findVariable(name).map(Variable::unit).orElse(before);
    if (now.equals(before)) {
      return;
    }
    if (now.isEmpty() || before.isEmpty()) {
      progress.warn(
          "%s has the unit '%s' in %s, and had '%s' in the run"
              .formatted(name, now, revised.name(), before));
    } else if (revised.units().get(now) == null
        || !revised.units().get(now).equals(revised.units().get(before))) {
      throw new InvalidInputException(
          "%s is in %s in %s, but the controller was designed for %s"
              .formatted(name, now, revised.name(), before));
    }
  }

  private void requireLimits(Summary.ActuatorPart actuator, Variable before) {
    Variable now = revised.findVariable(before.name()).orElse(before);
    double low = requireNonNullElse(actuator.min(), Double.NEGATIVE_INFINITY);
    double high = requireNonNullElse(actuator.max(), Double.POSITIVE_INFINITY);
    if (now.min() > Math.max(low, Math.max(before.min(), -PlantDefaults.UNLIMITED))
        || now.max() < Math.min(high, Math.min(before.max(), PlantDefaults.UNLIMITED))) {
      throw new InvalidInputException(
          "%s now limits %s to %s to %s, but the controller commands it from %s to %s; design again within those limits"
              .formatted(
                  revised.name(),
                  now.name(),
                  Numbers.plain(now.min()),
                  Numbers.plain(now.max()),
                  Numbers.plain(low),
                  Numbers.plain(high)));
    }
  }
}
