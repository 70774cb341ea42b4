package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.control.internal.TrackingTables;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.law.PredictiveCost;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.model.DrivenModel;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.DrivenTwin;

/** Turns a twin and a tuning into the tables of the set-point controller's parts. */
final class PredictiveDesigner {
  /** A calm sample takes three passes over the horizon, so none takes three times as long. */
  private static final int PASSES = 8;

  /** Samples over which the set points slide from the plant's values after enabling. */
  private static final int SLIDE = 20;

  /** What an excess over a soft bound costs, beside a set-point error of the same share. */
  private static final double EXCESS_WEIGHT = 30;

  /** How far inside a bound of failure the law stays, as a share of the signal's scale. */
  private static final double SAFETY_MARGIN = 0.1;

  /** No sensor is believed to within less than this share of its signal's usual change. */
  private static final double LEAST_NOISE = 0.003;

  private final TrackingDesign design;
  private final TrackingProblem problem;
  private final DrivenTwin twin;
  private final Tuning tuning;

  PredictiveDesigner(TrackingDesign design) {
    this.design = design;
    problem = design.problem();
    twin = design.twin();
    tuning = design.tuning();
  }

  TrackingTables tables() {
    var model = new DrivenModel(twin);
    List<SetPoints.Tracked> tracked =
        problem.track().stream()
            .map(
                range ->
                    new SetPoints.Tracked(
                        twin.signals().indexOf(range.name()),
                        tuning.get(Setting.REACH) * range.width()))
            .toList();
    return new TrackingTables(
        twin,
        new SetPoints.Tables(SLIDE, tracked),
        filter(model),
        law(model),
        new Limits(problem.actuators().stream().map(a -> a.limit(twin.step())).toList()));
  }

  private PredictiveLaw.Tables law(DrivenModel model) {
    List<Double> scales = new ArrayList<>();
    IntStream.range(0, model.signals).forEach(signal -> scales.add(scale(signal)));
    problem.inputs().forEach(range -> scales.add(range.width()));
    return new PredictiveLaw.Tables(
        (int) tuning.get(Setting.HORIZON),
        PASSES,
        tuning.get(Setting.RESERVE),
        PredictiveCost.of(
            model,
            IntStream.range(0, model.signals).mapToObj(this::weights).toList(),
            problem.actuators().stream()
                .map(a -> square(tuning.get(Setting.MOVE_WEIGHT) / (a.max() - a.min())))
                .toList(),
            scales));
  }

  /** A tracked signal's range, and about the width of another's data. */
  private double scale(int signal) {
    double width = 4 * twin.box().get(signal).deviation();
    return find(problem.track(), signal).map(Band::width).orElse(width > 0 ? width : 1);
  }

  private PredictiveCost.Signal weights(int signal) {
    Optional<Band> tracked = find(problem.track(), signal);
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double boundScale = scale(signal);
    for (Band safe : find(problem.safe(), signal).stream().toList()) {
      boundScale = design.scaleOf(safe);
      low = safe.min() + SAFETY_MARGIN * boundScale;
      high = safe.max() - SAFETY_MARGIN * boundScale;
      if (tracked.isPresent()) {
        low = Math.min(low, (safe.min() + tracked.get().min()) / 2);
        high = Math.max(high, (safe.max() + tracked.get().max()) / 2);
      }
    }
    for (Band keep : find(problem.keep(), signal).stream().toList()) {
      boundScale = design.scaleOf(keep);
      double backOff = tuning.get(Setting.BACK_OFF) * boundScale;
      double floor = keep.min() + backOff;
      double ceiling = keep.max() - backOff;
      if (tracked.isPresent()) {
        floor = Math.min(floor, keep.clip(tracked.get().min()));
        ceiling = Math.max(ceiling, keep.clip(tracked.get().max()));
      }
      low = Math.max(low, floor);
      high = Math.min(high, ceiling);
    }
    double damping = tuning.get(tracked.isPresent() ? Setting.DAMPING : Setting.STATE_DAMPING);
    return new PredictiveCost.Signal(
        tracked.isPresent() ? square(1 / scale(signal)) : 0,
        square(damping / scale(signal)),
        square(EXCESS_WEIGHT / boundScale),
        low,
        high);
  }

  private DisturbanceFilter.Tables filter(DrivenModel model) {
    // A signal without a sensor starts as unsure as a tenth of its scale.
    double[] doubts = IntStream.range(0, model.signals).mapToDouble(s -> scale(s) / 10).toArray();
    List<DisturbanceFilter.Sensor> sensors = new ArrayList<>();
    for (ControlSettings.Sensor sensor : problem.sensors()) {
      int signal = twin.signals().indexOf(sensor.signal());
      if (signal < 0) {
        sensors.add(new DisturbanceFilter.Sensor(-1, 0, 0));
        continue;
      }
      double variance = square(sensor.noise()) + square(LEAST_NOISE * change(signal));
      double gate = Math.max(scale(signal), twin.box().get(signal).width()) + 10 * sensor.noise();
      sensors.add(new DisturbanceFilter.Sensor(signal, variance, gate));
      doubts[signal] = Math.sqrt(variance);
    }
    List<Double> initial = new ArrayList<>();
    List<Double> growth = new ArrayList<>();
    for (int i = 0; i < model.history + model.signals; i++) {
      int signal = i % model.signals;
      double noise = tuning.get(Setting.PROCESS_NOISE) * change(signal);
      boolean sample = i < model.history;
      double drift = sample ? (i < model.signals ? 1 : 0) : tuning.get(Setting.DISTURBANCE_DRIFT);
      initial.add(
          sample ? square(doubts[signal]) + square(noise) : square(noise) + square(drift * noise));
      growth.add(square(drift * noise));
    }
    List<Double> start = twin.signals().stream().map(design::startOf).toList();
    return new DisturbanceFilter.Tables(sensors, start, problem.resting(), initial, growth);
  }

  private double change(int signal) {
    return Math.max(twin.changes().get(signal), 1e-9 * scale(signal));
  }

  private Optional<Band> find(List<Band> bands, int signal) {
    return bands.stream().filter(band -> band.name().equals(twin.signals().get(signal))).findAny();
  }

  private static double square(double value) {
    return value * value;
  }
}
