package org.ngrcfmi.control;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Run;

/**
 * What a controller can do and see. Start from {@link #of} and change what differs.
 *
 * @param excitation runs whose inputs are the twin's inputs followed by every actuator's command.
 *     Without them, actuator j is taken for a force on the derivative of signal j, unless it is one
 *     of the twin's inputs
 * @param sensors the measured signals; none means all, without noise
 * @param law null chooses the best
 * @param gain K of the proportional laws; null means half of the error per step
 * @param filter whether to estimate the state; null means when sensors are noisy or missing
 * @param processNoise the filter's distrust of the twin, per step, in deviations of each signal
 * @param supervised whether leaving the known region or losing the reference is a fault
 */
public record ControlSettings(
    List<Actuator> actuators,
    List<Run> excitation,
    List<Sensor> sensors,
    @Nullable Law law,
    @Nullable Double gain,
    @Nullable Boolean filter,
    double processNoise,
    boolean supervised) {
  public static final double DEFAULT_PROCESS_NOISE = 3e-4;

  /** A measured signal, with the standard deviation of its noise. */
  public record Sensor(String signal, double noise) {
    public Sensor {
      if (!(noise >= 0) || Double.isInfinite(noise)) {
        throw new InvalidInputException("the noise of '" + signal + "' must be 0 or more");
      }
    }
  }

  public ControlSettings {
    actuators = List.copyOf(actuators);
    excitation = List.copyOf(excitation);
    sensors = List.copyOf(sensors);
    if (actuators.isEmpty()) {
      throw new InvalidInputException("a controller needs at least one actuator");
    }
    if (actuators.stream().map(Actuator::name).distinct().count() < actuators.size()) {
      throw new InvalidInputException("an actuator is named twice");
    }
    if (!Double.isFinite(Objects.requireNonNullElse(gain, 0.0))) {
      throw new InvalidInputException("the gain must be finite");
    }
    if (!(processNoise > 0) || Double.isInfinite(processNoise)) {
      throw new InvalidInputException("the process noise must be positive, not " + processNoise);
    }
  }

  public static ControlSettings of(List<Actuator> actuators) {
    return new ControlSettings(
        actuators, List.of(), List.of(), null, null, null, DEFAULT_PROCESS_NOISE, true);
  }

  public ControlSettings withLaw(Law other) {
    return new ControlSettings(
        actuators, excitation, sensors, other, gain, filter, processNoise, supervised);
  }

  public ControlSettings withSensors(List<Sensor> others) {
    return new ControlSettings(
        actuators, excitation, others, law, gain, filter, processNoise, supervised);
  }

  public ControlSettings withExcitation(List<Run> runs) {
    return new ControlSettings(
        actuators, runs, sensors, law, gain, filter, processNoise, supervised);
  }
}
