package org.ngrcfmi.control;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;

/**
 * What a set-point controller is to do, and what it can see and move. Make one with a {@link
 * #builder}, which a further field of a later release does not break.
 *
 * @param signals what the plant shows during exploration
 * @param sensors the signals that the controller measures, with their noise
 * @param track the range of each set point
 * @param keep soft bounds on signals, which come before the set points
 * @param safe the failure bounds: outside them the plant has failed
 * @param service what is asked of the controller on a real plant
 * @param operation its duty, preview, costs and staged actuators
 * @param loads inputs that vary, and that the controller does not measure
 */
public record TrackingProblem(
    List<String> signals,
    List<Sensor> sensors,
    List<Actuator> actuators,
    List<Disturbance> disturbances,
    List<Band> track,
    List<Band> keep,
    List<Band> safe,
    Service service,
    List<Load> loads,
    List<Requirement> requirements,
    Operation operation) {
  public static final int MAX_SIGNALS = 32;

  /** Actuators and measured disturbances together. */
  public static final int MAX_INPUTS = 8;

  /** An input that is measured but not commanded, with its value at the start. */
  public record Disturbance(Band range, double start) {}

  /**
   * An input that is neither measured nor commanded, with its value at the start.
   *
   * @param rate its fastest change per second; infinite if it can jump
   */
  public record Load(Band range, double start, double rate) {}

  /** Collects a problem. It needs signals, actuators, and a signal to track or to keep. */
  public static final class Builder {
    private List<String> signals = List.of();
    private @Nullable List<Sensor> sensors;
    private List<Actuator> actuators = List.of();
    private List<Disturbance> disturbances = List.of();
    private List<Band> track = List.of();
    private List<Band> keep = List.of();
    private List<Band> failureBounds = List.of();

    private Service service = Service.DEFAULT;
    private List<Load> loads = List.of();
    private Operation operation = Operation.STEADY;
    private List<Requirement> requirements = List.of();

    private Builder() {}

    public Builder signals(List<String> values) {
      signals = values;
      return this;
    }

    /** By default every signal is measured, without noise. */
    public Builder sensors(List<Sensor> values) {
      sensors = values;
      return this;
    }

    public Builder actuators(List<Actuator> values) {
      actuators = values;
      return this;
    }

    public Builder disturbances(List<Disturbance> values) {
      disturbances = values;
      return this;
    }

    public Builder track(List<Band> values) {
      track = values;
      return this;
    }

    public Builder keep(List<Band> values) {
      keep = values;
      return this;
    }

    public Builder failureBounds(List<Band> values) {
      failureBounds = values;
      return this;
    }

    public Builder service(Service value) {
      service = value;
      return this;
    }

    public Builder loads(List<Load> values) {
      loads = values;
      return this;
    }

    public Builder requirements(List<Requirement> values) {
      requirements = values;
      return this;
    }

    public Builder operation(Operation value) {
      operation = value;
      return this;
    }

    /** Refuses parts that do not fit together, with an {@link InvalidInputException}. */
    public TrackingProblem build() {
      return new TrackingProblem(
          signals,
          sensors != null ? sensors : signals.stream().map(s -> new Sensor(s, 0)).toList(),
          actuators,
          disturbances,
          track,
          keep,
          failureBounds,
          service,
          loads,
          requirements,
          operation);
    }
  }

  public TrackingProblem {
    signals = List.copyOf(signals);
    sensors = List.copyOf(sensors);
    actuators = List.copyOf(actuators);
    disturbances = List.copyOf(disturbances);
    track = List.copyOf(track);
    keep = List.copyOf(keep);
    safe = List.copyOf(safe);
    loads = List.copyOf(loads);
    requirements = List.copyOf(requirements);
    require(
        !track.isEmpty() || !keep.isEmpty(),
        operation.minimise().isEmpty()
            ? "there is no signal to track or to keep"
            : "nothing opposes the cost, so the least is to do nothing; give a signal to track or to keep");
    check(operation, signals, actuators, keep);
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
    require(
        loads.size() <= MAX_INPUTS,
        "there are %s loads, and the limit is %s".formatted(loads.size(), MAX_INPUTS));
    for (Requirement one : requirements) {
      boolean travel = one.kind() == Requirement.Kind.TRAVEL;
      Names.indexOf(
          travel ? "actuator" : "tracked signal",
          one.variable(),
          travel
              ? actuators.stream().map(Actuator::name).toList()
              : track.stream().map(Band::name).toList());
    }
    requireDistinct(requirements.stream().map(one -> one.variable() + "." + one.kind().label()));
    List<Band> inputs =
        Stream.concat(ranges(actuators, disturbances).stream(), loads.stream().map(Load::range))
            .toList();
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
      for (Band bound : keep) {
        require(
            !bound.name().equals(range.name())
                || (bound.min() < range.max() && range.min() < bound.max()),
            "all set points of '" + range.name() + "' lie beyond the bound that it is to keep");
      }
    }
  }

  /** A problem with the {@linkplain Service#DEFAULT usual service}. */
  public TrackingProblem(
      List<String> signals,
      List<Sensor> sensors,
      List<Actuator> actuators,
      List<Disturbance> disturbances,
      List<Band> track,
      List<Band> keep,
      List<Band> safe) {
    this(
        signals,
        sensors,
        actuators,
        disturbances,
        track,
        keep,
        safe,
        Service.DEFAULT,
        List.of(),
        List.of(),
        Operation.STEADY);
  }

  public static Builder builder() {
    return new Builder();
  }

  /** A builder that starts from this problem. */
  public Builder toBuilder() {
    return builder()
        .signals(signals)
        .sensors(sensors)
        .actuators(actuators)
        .disturbances(disturbances)
        .track(track)
        .keep(keep)
        .failureBounds(safe)
        .service(service)
        .loads(loads)
        .requirements(requirements)
        .operation(operation);
  }

  /** Every signal is measured without noise, and nothing is bounded but the actuators. */
  public static TrackingProblem of(
      List<String> signals, List<Actuator> actuators, List<Band> track) {
    return builder().signals(signals).actuators(actuators).track(track).build();
  }

  public TrackingProblem withSensors(List<Sensor> others) {
    return toBuilder().sensors(others).build();
  }

  public TrackingProblem withDisturbances(List<Disturbance> others) {
    return toBuilder().disturbances(others).build();
  }

  public TrackingProblem withKeep(List<Band> bounds) {
    return toBuilder().keep(bounds).build();
  }

  public TrackingProblem withSafe(List<Band> bounds) {
    return toBuilder().failureBounds(bounds).build();
  }

  /** The twin's inputs: the actuators, and then the measured disturbances. */
  public List<Band> inputs() {
    return ranges(actuators, disturbances);
  }

  public List<String> inputNames() {
    return inputs().stream().map(Band::name).toList();
  }

  /** The value of each of the {@link #inputs} at the start. */
  public List<Double> resting() {
    return Stream.concat(
            actuators.stream().map(Actuator::neutral),
            disturbances.stream().map(Disturbance::start))
        .toList();
  }

  /** All that a run sets on the plant: the {@link #inputs}, and then the loads. */
  public List<Band> driven() {
    return Stream.concat(inputs().stream(), loads.stream().map(Load::range)).toList();
  }

  /** The value of each of the {@link #driven} at the start. */
  public double[] drivenAtRest() {
    return Stream.concat(resting().stream(), loads.stream().map(Load::start))
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** The limit of a requirement, if it is stated. */
  public OptionalDouble required(Requirement.Kind kind, String variable) {
    return requirements.stream()
        .filter(one -> one.kind() == kind && one.variable().equals(variable))
        .mapToDouble(Requirement::limit)
        .findAny();
  }

  /** The plant's variables that the controller reads: the sensors, then the disturbances. */
  public List<String> measured() {
    return Stream.concat(
            sensors.stream().map(Sensor::signal),
            disturbances.stream().map(disturbance -> disturbance.range().name()))
        .toList();
  }

  /**
   * The signals that a twin must predict: those with a range, a bound or a cost, and those that
   * only it can tell.
   */
  public List<String> modelled() {
    List<String> bounded =
        Stream.concat(
                Stream.of(track, keep, safe).flatMap(List::stream).map(Band::name),
                operation.minimise().stream())
            .toList();
    return signals.stream().filter(s -> bounded.contains(s) || !measured().contains(s)).toList();
  }

  /** The position of a band's variable among the signals. */
  public int signalOf(Band band) {
    return signals.indexOf(band.name());
  }

  /**
   * Internal: the size beside which an excess over a bound counts as small or large. It is the set
   * points' range for a tracked signal, and else the least of the bounds' narrowest width, their
   * size, and the signal's {@code motion} if that is not 0.
   */
  public double scaleOf(Band bound, double start, double motion) {
    for (Band range : track) {
      if (range.name().equals(bound.name())) {
        return range.width();
      }
    }
    double end = Double.isFinite(bound.max()) ? bound.max() : bound.min();
    double narrowest =
        operation
                .moving(Operation.Kind.MAX, bound.name())
                .map(edge -> edge.spread().min())
                .orElse(bound.max())
            - operation
                .moving(Operation.Kind.MIN, bound.name())
                .map(edge -> edge.spread().max())
                .orElse(bound.min());
    double size =
        Double.isFinite(bound.width())
            ? (narrowest > 0 ? narrowest : bound.width())
            : Math.max(Math.abs(end), Math.abs(end - start));
    return DoubleStream.of(size, motion).filter(s -> s > 0).min().orElse(1);
  }

  /** Whether there is no set point, and only bands to keep. */
  public boolean bandsAlone() {
    return track.isEmpty();
  }

  /**
   * Internal: whether a loop has margins. One that rests inside a band, or that switches, has no
   * small-signal gain.
   */
  public boolean hasMargins() {
    return !track.isEmpty() && operation.levels().isEmpty();
  }

  public boolean noisy() {
    return sensors.stream().anyMatch(sensor -> sensor.noise() > 0);
  }

  private static void check(
      Operation operation, List<String> signals, List<Actuator> actuators, List<Band> keep) {
    List<String> commanded = actuators.stream().map(Actuator::name).toList();
    requireDistinct(operation.minimise().stream());
    operation
        .minimise()
        .forEach(
            name ->
                Names.indexOf(
                    "signal or actuator",
                    name,
                    Stream.concat(signals.stream(), commanded.stream()).toList()));
    for (Operation.Moving one : operation.moving()) {
      boolean price = one.kind() == Operation.Kind.PRICE;
      require(
          (price ? operation.minimise() : keep.stream().map(Band::name).toList())
              .contains(one.variable()),
          "the duty has the column '%s', but '%s' is not among those to %s"
              .formatted(one.input(), one.variable(), price ? "minimise" : "keep"));
    }
    for (Levels levels : operation.levels()) {
      Actuator actuator = actuators.get(Names.indexOf("actuator", levels.actuator(), commanded));
      require(
          Collections.min(levels.values()) == actuator.min()
              && Collections.max(levels.values()) == actuator.max()
              && levels.values().containsAll(List.of(actuator.neutral(), actuator.safe())),
          "the min, the max, and the neutral and safe values of '%s' must be among its levels, with none beyond"
              .formatted(actuator.name()));
      require(
          Double.isInfinite(actuator.rate()),
          "'%s' has levels, so it takes a dwell and no rate".formatted(actuator.name()));
    }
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
