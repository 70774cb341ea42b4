package org.ngrcfmi.app.transition.trial;

import java.util.Map;
import org.ngrcfmi.app.scenario.PlantSettings;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InstanceBuilder;

/** A plant's settings, with the FMU that they led to. */
public record TransitionPlant(String file, PlantSettings settings) {

  /** An instance's settings; {@code start} takes precedence over the scenario's start values. */
  public InstanceBuilder instance(Fmu fmu, Map<String, ?> start) {
    return settings
        .stepped(file)
        .instance(fmu)
        .subSteps(settings.subSteps())
        .start(settings.inputs())
        .start(start);
  }

  /** Seconds that one call into the plant may take. */
  public double timeout() {
    return settings.stepping().timeout();
  }

  /** The FMU, in a worker. */
  Fmu opened() {
    return Models.plant(file, settings.stepping().startValues());
  }

  /** Makes the signals the next columns, and ends the run when the plant fails. */
  void watch(Orchestrator master, Model instance) {
    master.observe(instance, settings.signals());
    settings.bounds().forEach((name, safe) -> master.bound(instance, name, safe.min(), safe.max()));
    for (String signal : settings.signals()) {
      if (!settings.bounds().containsKey(signal)) {
        master.bound(instance, signal, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      }
    }
  }

  /** Why a run that was {@link #watch watched} did not complete. */
  String reason(Outcome outcome) {
    if (outcome.ending() == Outcome.Ending.MODEL_STOPPED) {
      return outcome.culprit() + " ended the simulation";
    }
    Range safe = settings.bounds().get(outcome.culprit());
    if (safe == null) {
      return outcome.culprit() + " is no longer finite";
    }
    if (Double.isInfinite(safe.max())) {
      return outcome.culprit() + " is no longer above " + Numbers.plain(safe.min());
    }
    if (Double.isInfinite(safe.min())) {
      return outcome.culprit() + " is no longer below " + Numbers.plain(safe.max());
    }
    return "%s left the range from %s to %s"
        .formatted(outcome.culprit(), Numbers.plain(safe.min()), Numbers.plain(safe.max()));
  }
}
