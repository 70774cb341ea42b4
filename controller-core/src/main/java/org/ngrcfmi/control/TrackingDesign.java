package org.ngrcfmi.control;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.control.internal.TrackingTables;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * A finished set-point controller, ready to be exported.
 *
 * @param twin its signals are some of the problem's, and its inputs are all of the problem's
 * @param start each of the problem's signals when the plant starts
 * @param widths how far each of the problem's signals moved during exploration
 */
public record TrackingDesign(
    TrackingProblem problem,
    DrivenTwin twin,
    Tuning tuning,
    List<Double> start,
    List<Double> widths,
    Envelope envelope) {
  public TrackingDesign {
    start = List.copyOf(start);
    widths = List.copyOf(widths);
    boolean fits =
        problem.signals().containsAll(twin.signals())
            && twin.signals().containsAll(problem.track().stream().map(Band::name).toList())
            && twin.inputs().equals(problem.inputNames())
            && start.size() == problem.signals().size()
            && widths.size() == start.size();
    if (!fits) {
      throw new InvalidInputException("the twin was made for another problem");
    }
  }

  /** A design that has not been tried beyond its ranges. */
  public TrackingDesign(
      TrackingProblem problem,
      DrivenTwin twin,
      Tuning tuning,
      List<Double> start,
      List<Double> widths) {
    this(problem, twin, tuning, start, widths, Envelope.untried(problem));
  }

  public TrackingDesign with(Tuning other) {
    return new TrackingDesign(problem, twin, other, start, widths, envelope);
  }

  public TrackingDesign with(Envelope other) {
    return new TrackingDesign(problem, twin, tuning, start, widths, other);
  }

  /** Seconds without a sound reading, after which the commands go to their safe values. */
  public double sensorTimeout() {
    return requireNonNullElse(problem.service().sensorTimeout(), envelope.blind() * step());
  }

  /**
   * For each tracked signal, how far a set point is followed: within the envelope, and short of any
   * bound.
   */
  public List<Band> followed() {
    return tables().reference().tracked().stream()
        .map(one -> new Band(twin.signals().get(one.signal()), one.lowest(), one.highest()))
        .toList();
  }

  /** The signals that the controller estimates: the twin's, and then the other sensors. */
  public List<String> estimated() {
    return Stream.concat(
            twin.signals().stream(), problem.sensors().stream().map(ControlSettings.Sensor::signal))
        .distinct()
        .toList();
  }

  /** Seconds between samples. */
  public double step() {
    return twin.step();
  }

  /** A signal's or an input's value when the plant starts. */
  public double startOf(String variable) {
    int signal = problem.signals().indexOf(variable);
    return signal >= 0 ? start.get(signal) : problem.resting().get(twin.inputs().indexOf(variable));
  }

  /** The size beside which an excess over a bound counts as small or large. */
  public double scaleOf(Band bound) {
    int signal = problem.signalOf(bound);
    return problem.scaleOf(bound, start.get(signal), widths.get(signal));
  }

  /** The {@link #scaleOf scale} of each of the problem's {@code keep} bounds. */
  public List<Double> keepScales() {
    return problem.keep().stream().map(this::scaleOf).toList();
  }

  /**
   * Internal: what all that is minimised costs across its whole range, at its usual price; or 1 if
   * that is nothing.
   */
  public double fullCost() {
    double sum =
        problem.operation().minimise().stream()
            .mapToDouble(
                name ->
                    (problem.signals().contains(name)
                            ? widths.get(problem.signals().indexOf(name))
                            : problem.inputs().get(problem.inputNames().indexOf(name)).width())
                        * problem
                            .operation()
                            .moving(Operation.Kind.PRICE, name)
                            .map(
                                price ->
                                    Math.hypot(price.spread().mean(), price.spread().deviation()))
                            .orElse(1.0))
            .sum();
    return sum > 0 ? sum : 1;
  }

  /** The resource that the FMU's runtime loads. */
  public byte[] resource() {
    return tables().resource();
  }

  /** Internal: what the Java controller steps. */
  public TrackingTables tables() {
    return new PredictiveDesigner(this).tables();
  }
}
