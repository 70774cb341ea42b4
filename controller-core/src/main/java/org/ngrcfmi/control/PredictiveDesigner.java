package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Tuning.Setting;
import org.ngrcfmi.control.internal.TrackingTables;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.estimator.Observer;
import org.ngrcfmi.control.internal.estimator.RestSearch;
import org.ngrcfmi.control.internal.law.BandCost;
import org.ngrcfmi.control.internal.law.ChangeCost;
import org.ngrcfmi.control.internal.law.CostTerm;
import org.ngrcfmi.control.internal.law.ErrorCost;
import org.ngrcfmi.control.internal.law.ExcessCost;
import org.ngrcfmi.control.internal.law.Forecast;
import org.ngrcfmi.control.internal.law.HorizonData;
import org.ngrcfmi.control.internal.law.MoveCost;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.law.PriceCost;
import org.ngrcfmi.control.internal.law.StepDamping;
import org.ngrcfmi.control.internal.law.StorageValue;
import org.ngrcfmi.control.internal.law.Switching;
import org.ngrcfmi.control.internal.law.TerminalCost;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.control.internal.supervisor.SensorCheck;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/** Turns a twin and a tuning into the tables of the set-point controller's parts. */
final class PredictiveDesigner {
  /** A calm sample takes three passes over the horizon, so none takes three times as long. */
  private static final int PASSES = 8;

  /** Saving a further hundredth of the cost is not worth a sweep, as the next sample goes on. */
  private static final double TOLERANCE = 0.01;

  /** Samples over which the set points slide from the plant's values after enabling. */
  private static final int SLIDE = 20;

  /**
   * What an excess over a soft bound costs, beside a set-point error of the same share. A set point
   * a whole range beyond a bound then pulls the signal only a thousandth of its scale past it.
   */
  private static final double EXCESS_WEIGHT = 30;

  /** How far inside a bound of failure the law stays, as a share of the signal's scale. */
  private static final double FAILURE_MARGIN = 0.1;

  /** Noise alone makes a reading jump by this many deviations once in 10⁸ samples. */
  private static final double GATE_DEVIATIONS = 8;

  /**
   * A tracked signal moves about a sixteenth of its range in a sample at full command, and another
   * signal about its usual change. A jump of over this share of the range, or of so many changes,
   * is suspect.
   */
  private static final double GATE = 0.15;

  private static final double GATE_CHANGES = 3;

  /** A jump of this many gates is no upset, however long it lasts. */
  private static final double LIMIT = 2.7;

  /**
   * No signal is this many widths beyond its data, or one scale beyond failure, unless it is seen
   * to go there.
   */
  private static final double POSSIBLE = 3;

  /**
   * Where the plant can fail, a reference goes beyond its range by this share of it in a sample.
   */
  private static final double CREEP = 0.005;

  /** At the start, the twin may be wrong by this share of a signal's usual change. */
  private static final double FIRST_DOUBT = 0.2;

  /**
   * With bands alone, three sweeps with their steps after the first prediction. More gain nothing.
   */
  private static final int BAND_PASSES = 7;

  /** The last thousandth of such a plan is money. */
  private static final double BAND_TOLERANCE = 2e-5;

  /** An excess of a sixth of a band's width then costs as much as full power at the mean price. */
  private static final double BAND_WEIGHT = 6;

  /** A tenth of the price then moves a command by half of its range in one pass. */
  private static final double STEP_DAMPING = 0.1;

  /** Moves this dear keep a long plan at rest, whatever flaw of the twin would pay for pulses. */
  private static final double RESTING_MOVE_WEIGHT = 2;

  /**
   * Beside set points, the cost weighs so little that it pulls a signal only a thousandth of its
   * range away.
   */
  private static final double SPARE_PRICE = 2e-3;

  /** Where the law keeps a signal, and the size beside which an excess counts. */
  private record SoftBounds(double lower, double upper, double scale) {}

  private final TrackingDesign design;
  private final TrackingProblem problem;
  private final DrivenTwin twin;
  private final Tuning tuning;
  private final List<SoftBounds> bounds;

  PredictiveDesigner(TrackingDesign design) {
    this.design = design;
    problem = design.problem();
    twin = design.twin();
    tuning = design.tuning();
    bounds = IntStream.range(0, twin.signals().size()).mapToObj(this::softBounds).toList();
  }

  TrackingTables tables() {
    var model = new DrivenModel(twin);
    List<SetPoints.Tracked> tracked =
        design.envelope().followed().stream().map(this::tracked).toList();
    return new TrackingTables(
        twin,
        new SetPoints.Tables(
            SLIDE,
            tracked,
            bounds.stream().map(SoftBounds::lower).toList(),
            bounds.stream().map(SoftBounds::upper).toList()),
        forecast(tracked),
        new Observer.Tables(filter(model), checks(), rest()),
        problem.bandsAlone() ? bandLaw(model) : law(model),
        limits(),
        new Switching.Tables(
            problem.actuators().stream()
                .map(
                    a ->
                        problem
                            .operation()
                            .levelsOf(a.name())
                            .map(
                                levels ->
                                    new Switching.Stage(
                                        levels.values(), levels.samples(twin.step())))
                            .orElse(new Switching.Stage(List.of(), 1)))
                .toList()),
        problem.service().appliedInputs(),
        Math.floor(design.sensorTimeout() / twin.step() + 1e-6));
  }

  private Limits limits() {
    return new Limits(problem.actuators().stream().map(a -> a.limit(twin.step())).toList());
  }

  /** A set point is not followed into the margin of failure, where the law would fight itself. */
  private SetPoints.Tracked tracked(Band followed) {
    int signal = twin.signals().indexOf(followed.name());
    Band range = find(problem.track(), signal).orElseThrow();
    return new SetPoints.Tracked(
        signal,
        tuning.get(Setting.REACH) * range.width(),
        range.min(),
        range.max(),
        Math.min(range.min(), Math.max(followed.min(), bounds.get(signal).lower())),
        Math.max(range.max(), Math.min(followed.max(), bounds.get(signal).upper())),
        problem.safe().isEmpty() ? Double.POSITIVE_INFINITY : CREEP * range.width());
  }

  private Forecast.Tables forecast(List<SetPoints.Tracked> tracked) {
    Operation operation = problem.operation();
    List<Forecast.Channel> channels = new ArrayList<>();
    tracked.forEach(
        one ->
            channels.add(
                new Forecast.Channel(
                    Forecast.Kind.SET_POINT, one.signal(), one.min(), one.max(), 0, one.reach())));
    for (int j = 0; j < problem.disturbances().size(); j++) {
      Band range = problem.disturbances().get(j).range();
      channels.add(
          new Forecast.Channel(
              Forecast.Kind.DISTURBANCE, j, range.at(-POSSIBLE), range.at(1 + POSSIBLE), 0, 0));
    }
    for (Operation.Moving one : operation.moving()) {
      int index = indexOf(one);
      channels.add(
          one.kind() == Operation.Kind.PRICE
              ? new Forecast.Channel(Forecast.Kind.PRICE, index, 0, 0, one.usual(), 0)
              : new Forecast.Channel(
                  one.kind() == Operation.Kind.MIN ? Forecast.Kind.LOWER : Forecast.Kind.UPPER,
                  index,
                  bounds.get(index).lower(),
                  bounds.get(index).upper(),
                  one.usual(),
                  tuning.get(Setting.BACK_OFF) * bounds.get(index).scale()));
    }
    return new Forecast.Tables(
        operation.stride(twin.step()), operation.ahead(twin.step()), channels);
  }

  /** Among the twin's signals, and then its inputs. */
  private int indexOf(Operation.Moving moving) {
    return Stream.concat(twin.signals().stream(), twin.inputs().stream())
        .toList()
        .indexOf(moving.variable());
  }

  private List<SensorCheck.Tables> checks() {
    double far = Double.POSITIVE_INFINITY;
    List<SensorCheck.Tables> checks = new ArrayList<>();
    for (ControlSettings.Sensor sensor : problem.sensors()) {
      int signal = twin.signals().indexOf(sensor.signal());
      checks.add(
          signal < 0
              ? new SensorCheck.Tables(-far, far, far, far, far)
              : check(signal, sensor.noise()));
    }
    for (TrackingProblem.Disturbance disturbance : problem.disturbances()) {
      checks.add(
          new SensorCheck.Tables(
              disturbance.range().at(-POSSIBLE),
              disturbance.range().at(1 + POSSIBLE),
              far,
              far,
              far));
    }
    return checks;
  }

  /** Only a tracked signal can be frozen. Others may rest on a stop, as a limiter's output does. */
  private SensorCheck.Tables check(int signal, double noise) {
    Spread seen = twin.box().get(signal);
    double room = POSSIBLE * Math.max(seen.width(), scale(signal));
    double low = seen.min() - room;
    double high = seen.max() + room;
    for (Band failure : find(problem.safe(), signal).stream().toList()) {
      low = Math.max(low, failure.min() - scale(signal));
      high = Math.min(high, failure.max() + scale(signal));
    }
    double gate =
        Math.max(GATE * scale(signal), isTracked(signal) ? 0 : GATE_CHANGES * change(signal));
    double blur = GATE_DEVIATIONS * noise;
    return new SensorCheck.Tables(
        low - blur,
        high + blur,
        gate + blur,
        LIMIT * gate + blur,
        isTracked(signal) ? design.envelope().frozen() * scale(signal) : Double.POSITIVE_INFINITY);
  }

  private RestSearch.Tables rest() {
    List<Double> changes =
        IntStream.range(0, twin.signals().size()).mapToObj(this::change).toList();
    return new RestSearch.Tables(
        scales().subList(0, changes.size() + problem.actuators().size()), changes);
  }

  /** Of each signal, and then of each input. */
  private List<Double> scales() {
    return Stream.concat(
            IntStream.range(0, twin.signals().size()).mapToObj(this::scale),
            problem.inputs().stream().map(Band::width))
        .toList();
  }

  private PredictiveLaw.Tables law(DrivenModel model) {

    var errors = new ErrorCost(weights(s -> isTracked(s) ? 1 / scale(s) : 0));
    var changes =
        new ChangeCost(
            weights(
                s ->
                    tuning.get(isTracked(s) ? Setting.DAMPING : Setting.STATE_DAMPING) / scale(s)));
    var excesses = new ExcessCost(weights(s -> EXCESS_WEIGHT / bounds.get(s).scale()));
    MoveCost moves = moves(tuning.get(Setting.MOVE_WEIGHT));
    TerminalCost terminal = TerminalCost.of(model, errors, changes, moves, scales());
    double most = design.envelope().detuning();
    var dearest =
        new MoveCost(Arrays.stream(moves.weights()).map(weight -> weight * most * most).toArray());
    return new PredictiveLaw.Tables(
        (int) tuning.get(Setting.HORIZON),
        PASSES,
        TOLERANCE,
        tuning.get(Setting.RESERVE),
        Stream.concat(Stream.of(errors, changes, excesses, moves), prices(model, SPARE_PRICE))
            .toList(),
        terminal,
        most,
        most > 1 ? TerminalCost.of(model, errors, changes, dearest, scales()) : terminal);
  }

  private PredictiveLaw.Tables bandLaw(DrivenModel model) {
    var band =
        new BandCost(bounds.stream().mapToDouble(bound -> BAND_WEIGHT / bound.scale()).toArray());
    var damping =
        new StepDamping(
            problem.actuators().stream()
                .mapToDouble(a -> STEP_DAMPING / square(a.max() - a.min()))
                .toArray());
    DoubleFunction<Stream<CostTerm>> terms =
        moveWeight -> Stream.concat(Stream.of(band, moves(moveWeight), damping), prices(model, 1));
    double share = problem.operation().minimise().isEmpty() ? 0 : tuning.get(Setting.STORAGE_VALUE);
    Stream<CostTerm> storage =
        share == 0
            ? Stream.empty()
            : Stream.of(storage(model, terms.apply(RESTING_MOVE_WEIGHT).toList()).times(share));
    return new PredictiveLaw.Tables(
        (int) tuning.get(Setting.HORIZON),
        BAND_PASSES,
        BAND_TOLERANCE,
        0,
        Stream.concat(terms.apply(tuning.get(Setting.MOVE_WEIGHT)), storage).toList(),
        TerminalCost.none(model));
  }

  /** Under the mean disturbances of the data, and the mean edges and prices of the duty. */
  private StorageValue storage(DrivenModel model, List<CostTerm> terms) {
    double[] lower = bounds.stream().mapToDouble(SoftBounds::lower).toArray();
    double[] upper = bounds.stream().mapToDouble(SoftBounds::upper).toArray();
    double[] prices = new double[model.signals + problem.actuators().size()];
    Arrays.fill(prices, 1);
    for (Operation.Moving one : problem.operation().moving()) {
      double[] table =
          switch (one.kind()) {
            case MIN -> lower;
            case MAX -> upper;
            case PRICE -> prices;
          };
      table[indexOf(one)] = one.spread().mean();
    }
    return StorageValue.of(
        model,
        terms,
        limits(),
        model.atRest(
            twin.signalSpreads().stream().map(Spread::mean).toList(),
            twin.inputSpreads().stream().mapToDouble(Spread::mean).toArray()),
        data -> {
          HorizonData.hold(data.lower, lower, 0);
          HorizonData.hold(data.upper, upper, 0);
          HorizonData.hold(data.prices, prices, 0);
        });
  }

  private MoveCost moves(double weight) {
    return new MoveCost(
        problem.actuators().stream()
            .mapToDouble(a -> square(weight / (a.max() - a.min())))
            .toArray());
  }

  /**
   * A term by which all that is minimised costs {@code weight} in a step across its whole range, at
   * its usual price.
   */
  private Stream<CostTerm> prices(DrivenModel model, double weight) {
    double[] weights = new double[model.width];
    for (String name : problem.operation().minimise()) {
      int signal = twin.signals().indexOf(name);
      weights[signal >= 0 ? signal : model.size + twin.inputs().indexOf(name)] =
          weight / design.fullCost();
    }
    return problem.operation().minimise().isEmpty()
        ? Stream.empty()
        : Stream.of(new PriceCost(weights));
  }

  private double[] weights(IntToDoubleFunction root) {
    return IntStream.range(0, twin.signals().size())
        .mapToDouble(s -> square(root.applyAsDouble(s)))
        .toArray();
  }

  private boolean isTracked(int signal) {
    return find(problem.track(), signal).isPresent();
  }

  /** A tracked signal's range. For another, two deviations to each side hold most of its data. */
  private double scale(int signal) {
    double width = 4 * twin.box().get(signal).deviation();
    return find(problem.track(), signal).map(Band::width).orElse(width > 0 ? width : 1);
  }

  private SoftBounds softBounds(int signal) {
    Optional<Band> tracked = find(problem.track(), signal);
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double boundScale = scale(signal);
    for (Band failure : find(problem.safe(), signal).stream().toList()) {
      boundScale = design.scaleOf(failure);
      low = failure.min() + FAILURE_MARGIN * boundScale;
      high = failure.max() - FAILURE_MARGIN * boundScale;
      if (tracked.isPresent()) {
        low = Math.min(low, (failure.min() + tracked.get().min()) / 2);
        high = Math.max(high, (failure.max() + tracked.get().max()) / 2);
      }
    }
    for (Band keep : find(problem.keep(), signal).stream().toList()) {
      boundScale = design.scaleOf(keep);
      double backOff = tuning.get(Setting.BACK_OFF) * boundScale;
      // The host gives an edge that moves.
      double floor =
          problem.operation().moving(Operation.Kind.MIN, keep.name()).isPresent()
              ? low
              : keep.min() + backOff;
      double ceiling =
          problem.operation().moving(Operation.Kind.MAX, keep.name()).isPresent()
              ? high
              : keep.max() - backOff;
      if (tracked.isPresent()) {
        floor = Math.min(floor, keep.clip(tracked.get().min()));
        ceiling = Math.max(ceiling, keep.clip(tracked.get().max()));
      }
      low = Math.max(low, floor);
      high = Math.min(high, ceiling);
    }
    return new SoftBounds(low, high, boundScale);
  }

  private DisturbanceFilter.Tables filter(DrivenModel model) {
    // A signal without a sensor starts as unsure as a tenth of its scale.
    double[] doubts = IntStream.range(0, model.signals).mapToDouble(s -> scale(s) / 10).toArray();
    List<DisturbanceFilter.Sensor> sensors = new ArrayList<>();
    for (ControlSettings.Sensor sensor : problem.sensors()) {
      int signal = twin.signals().indexOf(sensor.signal());
      if (signal < 0) {
        sensors.add(new DisturbanceFilter.Sensor(-1, 0));
        continue;
      }
      double variance = square(Math.max(sensor.noise(), Service.NOISE * scale(signal)));
      sensors.add(new DisturbanceFilter.Sensor(signal, variance));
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
          sample
              ? square(doubts[signal]) + square(noise)
              : square(FIRST_DOUBT * change(signal)) + square(drift * noise));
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
