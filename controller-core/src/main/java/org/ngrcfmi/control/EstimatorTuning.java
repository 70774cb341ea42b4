package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.ControlSettings.Sensor;
import org.ngrcfmi.control.internal.estimator.StateEstimator;
import org.ngrcfmi.control.internal.reference.PlannedTrajectory;
import org.ngrcfmi.control.internal.supervisor.TransitionSupervisor;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.twin.Twin;

/** What a controller sees of the plant, and how far it believes its sensors and its twin. */
final class EstimatorTuning {
  /** The filter's uncertainty of each signal and of the parameter when it starts, in deviations. */
  private static final double START_DEVIATION = 0.01;

  private static final double OFFSET_DEVIATION = 0.1;

  /** How much faster than the signals the parameter's offset may wander. */
  private static final double OFFSET_DRIFT = 3;

  /** Samples in which the feedback grows, while the filter settles. */
  private static final int FADE = 100;

  private static final int MIN_WATCH = 50;

  /** The plant is watched until the squared signal-to-noise ratios of the samples sum to this. */
  private static final double EVIDENCE = 20_000;

  /** How unlike its planned orbit a plant may be even without noise, in deviations. */
  private static final double UNLIKENESS = 0.05;

  /** The most that a filter's error is allowed for, in deviations. */
  private static final double FILTERED_NOISE_MARGIN = 0.3;

  final List<Sensor> sensors;
  final boolean filtered;
  private final Twin twin;
  private final ControlSettings settings;

  /** The filter is left out, unless it is needed or asked for, if it is not {@code affordable}. */
  EstimatorTuning(Twin twin, ControlSettings settings, boolean affordable) {
    this.twin = twin;
    this.settings = settings;
    sensors =
        settings.sensors().isEmpty()
            ? twin.signals().stream().map(name -> new Sensor(name, 0)).toList()
            : settings.sensors();
    if (sensors.stream().map(this::signalOf).distinct().count() < sensors.size()) {
      throw new InvalidInputException("a sensor is named twice");
    }
    boolean partial = sensors.size() < twin.signals().size();
    filtered = settings.filter() != null ? settings.filter() : partial || (affordable && isNoisy());
    if (partial && !filtered) {
      throw new InvalidInputException("signals that are not measured need the estimator");
    }
  }

  boolean isNoisy() {
    return sensors.stream().anyMatch(sensor -> sensor.noise() > 0);
  }

  int fade() {
    return filtered ? FADE : 1;
  }

  /** For how many samples the plant is watched before the controller locks on. */
  int window() {
    double perSample = 0;
    for (Sensor sensor : sensors) {
      double usual = twin.coverage().signals().get(signalOf(sensor)).deviation();
      perSample += Math.pow(usual / sensor.noise(), 2);
    }
    int wanted = filtered ? (int) Math.max(MIN_WATCH, EVIDENCE / perSample) : 1;
    return Math.min(Route.WATCH_ROWS - fade(), Math.max(twin.features().historyLength(), wanted));
  }

  /** How far noise alone moves the state that the controller believes in. */
  double noiseMargin(Plan plan) {
    double variance = 0;
    for (Sensor sensor : sensors) {
      variance += Math.pow(sensor.noise() / plan.scale().get(signalOf(sensor)), 2);
    }
    return filtered
        ? Math.min(FILTERED_NOISE_MARGIN, Math.sqrt(variance))
        : 4 * Math.sqrt(variance);
  }

  StateEstimator.Tables estimator(Plan plan) {
    double usual = twin.coverage().parameter().deviation();
    return new StateEstimator.Tables(
        filtered,
        variances(OFFSET_DEVIATION * usual, OFFSET_DRIFT * settings.processNoise() * usual),
        plan.scale().stream()
            .map(scale -> variances(START_DEVIATION * scale, settings.processNoise() * scale))
            .toList(),
        sensors.stream().map(s -> believed(s, plan.scale().get(signalOf(s)))).toList());
  }

  /** How much each sensor counts in the search for the plant on its orbit. */
  List<PlannedTrajectory.Sensor> searchWeights(Plan plan) {
    List<PlannedTrajectory.Sensor> weights = new ArrayList<>();
    for (Sensor sensor : sensors) {
      int signal = signalOf(sensor);
      double unlikeness = Math.hypot(sensor.noise(), UNLIKENESS * plan.scale().get(signal));
      weights.add(new PlannedTrajectory.Sensor(signal, 1 / (unlikeness * unlikeness)));
    }
    return weights;
  }

  /**
   * Where each signal may be without a fault: so many ranges beyond the training runs and the plan.
   */
  List<TransitionSupervisor.Region> region(Plan plan, double ranges) {
    List<Spread> planned = plan.extent();
    return IntStream.range(0, planned.size())
        .mapToObj(signal -> region(signal, planned.get(signal), ranges))
        .toList();
  }

  private StateEstimator.Sensor believed(Sensor sensor, double scale) {
    // No sensor is believed more than the twin is, which also keeps the filter's divisions safe.
    double noise = Math.max(sensor.noise(), settings.processNoise() * scale);
    double slack = Math.hypot(scale, 2 * Math.sqrt(sensors.size()) * sensor.noise());
    return new StateEstimator.Sensor(signalOf(sensor), noise * noise, slack);
  }

  private TransitionSupervisor.Region region(int signal, Spread planned, double ranges) {
    Spread seen = twin.coverage().signals().get(signal);
    double low = Math.min(seen.min(), planned.min());
    double high = Math.max(seen.max(), planned.max());
    double noise =
        sensors.stream().filter(s -> signalOf(s) == signal).mapToDouble(Sensor::noise).sum();
    double margin = ranges * (high - low) + (filtered ? 0 : 6 * noise);
    double reach = settings.supervised() ? margin : Double.POSITIVE_INFINITY;
    return new TransitionSupervisor.Region(low - reach, high + reach);
  }

  private static StateEstimator.Variance variances(double start, double step) {
    return new StateEstimator.Variance(start * start, step * step);
  }

  private int signalOf(Sensor sensor) {
    return Names.indexOf("signal", sensor.signal(), twin.signals());
  }
}
