package org.ngrcfmi.control;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;

/**
 * What a set-point controller is to do, and what it can see and move. Start from {@link #of} and
 * change what differs.
 *
 * @param signals what the plant shows during exploration
 * @param sensors the signals that the controller measures, with their noise
 * @param track the range of each set point
 * @param keep soft bounds on signals, which come before the set points
 * @param safe outside these the plant has failed
 */
public record TrackingProblem(
    List<String> signals,
    List<Sensor> sensors,
    List<Actuator> actuators,
    List<Disturbance> disturbances,
    List<Band> track,
    List<Band> keep,
    List<Band> safe) {

  public static final int MAX_SIGNALS = 32;

  /** Actuators and measured disturbances together. */
  public static final int MAX_INPUTS = 8;

  /** An input that is measured but not commanded, with its value at the start. */
  public record Disturbance(Band range, double start) {}

  public TrackingProblem {
    signals = List.copyOf(signals);
    sensors = List.copyOf(sensors);
    actuators = List.copyOf(actuators);
    disturbances = List.copyOf(disturbances);
    track = List.copyOf(track);
    keep = List.copyOf(keep);
    safe = List.copyOf(safe);
    require(!track.isEmpty(), "there is no signal to track");
    require(
        signals.size() <= MAX_SIGNALS,
        "there are %s signals, and the limit is %s".formatted(signals.size(), MAX_SIGNALS));
    require(
        actuators.size() + disturbances.size() <= MAX_INPUTS,
        "there are %s actuators and disturbances, and the limit is %s"
            .formatted(actuators.size() + disturbances.size(), MAX_INPUTS));
    require(
        track.size() <= actuators.size(),
        "there are more set points (%s) than actuators (%s); each set point needs one"
            .formatted(track.size(), actuators.size()));
    List<Band> inputs = ranges(actuators, disturbances);
    for (Band range : Stream.concat(track.stream(), inputs.stream()).toList()) {
      require(Double.isFinite(range.width()), "'" + range.name() + "' needs a min and a max");
    }
    requireDistinct(Stream.concat(signals.stream(), inputs.stream().map(Band::name)));
    List<String> measured = sensors.stream().map(Sensor::signal).toList();
    requireDistinct(measured.stream());
    for (String name : measured) {
      Names.indexOf("signal", name, signals);
    }
    for (List<Band> bands : List.of(track, keep, safe)) {
      requireDistinct(bands.stream().map(Band::name));
      for (Band band : bands) {
        Names.indexOf("signal", band.name(), signals);
      }
    }
    for (Band range : track) {
      require(
          measured.contains(range.name()),
          "'" + range.name() + "' is tracked, so it needs a sensor");
      for (Band bound : safe) {
        require(
            !bound.name().equals(range.name())
                || (bound.min() <= range.min() && range.max() <= bound.max()),
            "the set points of '" + range.name() + "' reach into where the plant fails");
      }
    }
  }

  /** Every signal is measured without noise, and nothing is bounded but the actuators. */
  public static TrackingProblem of(
      List<String> signals, List<Actuator> actuators, List<Band> track) {
    List<Sensor> sensors = signals.stream().map(signal -> new Sensor(signal, 0)).toList();
    return new TrackingProblem(signals, sensors, actuators, List.of(), track, List.of(), List.of());
  }

  public TrackingProblem withSensors(List<Sensor> others) {
    return new TrackingProblem(signals, others, actuators, disturbances, track, keep, safe);
  }

  public TrackingProblem withDisturbances(List<Disturbance> others) {
    return new TrackingProblem(signals, sensors, actuators, others, track, keep, safe);
  }

  public TrackingProblem withKeep(List<Band> bounds) {
    return new TrackingProblem(signals, sensors, actuators, disturbances, track, bounds, safe);
  }

  public TrackingProblem withSafe(List<Band> bounds) {
    return new TrackingProblem(signals, sensors, actuators, disturbances, track, keep, bounds);
  }

  /** The plant's inputs: the actuators, and then the measured disturbances. */
  public List<Band> inputs() {
    return ranges(actuators, disturbances);
  }

  /** The value of each of the {@link #inputs} at the start. */
  public List<Double> resting() {
    return Stream.concat(
            actuators.stream().map(Actuator::neutral),
            disturbances.stream().map(Disturbance::start))
        .toList();
  }

  /** The plant's variables that the controller reads: the sensors, then the disturbances. */
  public List<String> measured() {
    return Stream.concat(
            sensors.stream().map(Sensor::signal),
            disturbances.stream().map(disturbance -> disturbance.range().name()))
        .toList();
  }

  /** The position of a band's variable among the signals. */
  public int signalOf(Band band) {
    return signals.indexOf(band.name());
  }

  public boolean noisy() {
    return sensors.stream().anyMatch(sensor -> sensor.noise() > 0);
  }

  private static List<Band> ranges(List<Actuator> actuators, List<Disturbance> disturbances) {
    return Stream.concat(
            actuators.stream().map(a -> new Band(a.name(), a.min(), a.max())),
            disturbances.stream().map(Disturbance::range))
        .toList();
  }

  private static void requireDistinct(Stream<String> names) {
    Set<String> seen = new HashSet<>();
    names.forEach(name -> require(seen.add(name), "'" + name + "' is named twice"));
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new InvalidInputException(otherwise);
    }
  }
}
