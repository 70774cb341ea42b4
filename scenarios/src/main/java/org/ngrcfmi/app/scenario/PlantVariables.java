package org.ngrcfmi.app.scenario;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.track.TrackingSettings;
import org.ngrcfmi.track.trial.Parameter;

/**
 * What a plant says of its own variables, whether it is modelled or recorded. Bad names are
 * refused.
 */
public interface PlantVariables {
  String name();

  /** The signals and the actuators, where the scenario names none. */
  List<String> outputs();

  List<String> inputs();

  /** The Boolean and Integer inputs, which are commanded unasked only if there is no other. */
  default List<String> stagedInputs() {
    return List.of();
  }

  default Levels.Type type(String input) {
    return Levels.Type.REAL;
  }

  /** Whether a run can set a variable. A disturbance that it cannot is the plant's own weather. */
  default boolean isInput(String name) {
    return true;
  }

  void requireSignal(String name);

  /** An input's range. An end that is null is the plant's own. */
  Band limits(String input, @Nullable Double min, @Nullable Double max);

  /** Where an input rests, within its range. */
  double resting(Band range);

  /** The deviation of a sensor's noise, where the scenario gives none. */
  double noise(String signal);

  /** A parameter that trials can change. */
  Parameter parameter(String name);

  /**
   * The step, the parameters and the initial states that trials take unless they are told others.
   */
  TrackingSettings settings();

  ControllerFmu.Label label(String name);

  default Map<String, ControllerFmu.Label> labels(List<String> names) {
    return names.stream().distinct().collect(Collectors.toMap(name -> name, this::label));
  }
}
