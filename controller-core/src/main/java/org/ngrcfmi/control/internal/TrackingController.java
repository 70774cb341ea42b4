package org.ngrcfmi.control.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.internal.estimator.DisturbanceFilter;
import org.ngrcfmi.control.internal.estimator.Observer;
import org.ngrcfmi.control.internal.law.Forecast;
import org.ngrcfmi.control.internal.law.HorizonData;
import org.ngrcfmi.control.internal.law.PredictiveLaw;
import org.ngrcfmi.control.internal.law.Switching;
import org.ngrcfmi.control.internal.reference.SetPoints;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * The set-point controller in Java: the host's set points, an observer, the predictive law and the
 * limits. {@code tracking.c} performs the same operations in the same order, and a test holds the
 * two equal.
 *
 * <p>A fault lasts only as long as its cause. Without a sound reading the law goes on from the twin
 * until the timeout, without a set point from the last one, and without a plan the commands stay.
 */
public final class TrackingController {
  /** More detuning than this counts as this much, so that the references still arrive. */
  private static final double MOST_DETUNING = 100;

  private final TrackingTables tables;
  private final DrivenModel model;
  private final SetPoints setPoints;
  private final Observer observer;
  private final PredictiveLaw law;
  private final Forecast forecast;
  private final Switching switching;
  private final int firstApplied;

  /** The last command, the one before it, and the one that is believed to act. */
  private final double[] command;

  private final double[] earlier;
  private final double[] acting;
  private final double[] wanted;
  private final double[] reference;
  private final double[] targets;
  private final double[] anchors;
  private final double[] point;
  private final double[] estimates;
  private Limits limits;
  private double detune = 1;
  private Fault settings = Fault.NONE;
  private boolean inControl;
  private Phase phase = Phase.IDLE;
  private Fault fault = Fault.NONE;
  private PredictiveLaw.Status status = PredictiveLaw.Status.NO_PLAN;

  public TrackingController(TrackingTables tables) {
    this.tables = tables;
    model = new DrivenModel(tables.twin());
    limits = tables.limits();
    command = limits.neutral();
    earlier = limits.neutral();
    acting = limits.neutral();
    wanted = new double[command.length];
    setPoints = new SetPoints(tables.reference());
    observer = new Observer(tables.observer(), model, limits);
    law = new PredictiveLaw(tables.law(), model, limits);
    Arrays.setAll(law.data().lower, i -> tables.reference().lower().get(i % model.signals));
    Arrays.setAll(law.data().upper, i -> tables.reference().upper().get(i % model.signals));
    targets = new double[model.signals];
    anchors = Series.repeat(model.signals, Double.NaN).flat();
    point = observer.filter.point().clone();
    reference = new double[tables.reference().tracked().size()];
    setPoints.idle(point, reference, false);
    firstApplied = reference.length + tables.observer().checks().size();
    forecast = new Forecast(tables.forecast(), model, command.length);
    switching = new Switching(tables.switching());
    estimates = new double[tables.estimates()];
    System.arraycopy(point, 0, estimates, 0, model.signals);
  }

  public Phase phase() {
    return phase;
  }

  public Fault fault() {
    return fault;
  }

  /** How the last sample's solve ended. */
  public PredictiveLaw.Status status() {
    return status;
  }

  public double[] command() {
    return command.clone();
  }

  /** The set points in effect. */
  public double[] reference() {
    return reference.clone();
  }

  /** The twin's signals at the end of the sample, and then the sensors that it has no use for. */
  public double[] estimates() {
    return estimates.clone();
  }

  /** Narrows the commands' ranges, and makes the loop gentler if {@code detuning} is above 1. */
  public void adjust(double[] lower, double[] upper, double detuning) {
    boolean sound =
        !Double.isNaN(detuning)
            && IntStream.range(0, command.length).allMatch(j -> lower[j] <= upper[j]);
    settings = sound ? Fault.NONE : Fault.BAD_SETTING;
    limits = tables.limits().narrowed(lower, upper);
    detune = detuning > 1 ? Math.min(detuning, MOST_DETUNING) : 1;
    law.adjust(limits, detune);
  }

  /** One sample of a co-simulation. */
  public void step(double[] inputs, boolean enabled, boolean delayed) {
    step(inputs, enabled, delayed, false);
  }

  /**
   * Takes the set points, the sensors, the measured disturbances, any applied commands and what the
   * {@link Forecast} takes, in that order, at the start of a sample. The commands are for that
   * sample, or if {@code delayed} for the next.
   *
   * @param atEvent whether the inputs are those from just before the sample
   */
  public void step(double[] inputs, boolean enabled, boolean delayed, boolean atEvent) {
    DisturbanceFilter filter = observer.filter;
    boolean told =
        tables.told()
            && IntStream.range(0, command.length)
                .allMatch(j -> Double.isFinite(inputs[firstApplied + j]));
    boolean past = !delayed || atEvent;
    boolean fresh = !filter.started();
    if (told && (past || fresh)) {
      System.arraycopy(inputs, firstApplied, acting, 0, acting.length);
    }
    filter.predict(acting);
    for (int i = 0; i < reference.length; i++) {
      anchors[tables.reference().tracked().get(i).signal()] = inputs[i];
    }
    Fault reading = observer.measure(inputs, reference.length, anchors, acting, told || inControl);
    for (int j = 0; j < command.length; j++) {
      // Unless something else has had the plant, the controller goes on from its own last command.
      boolean overridden = told ? !delayed || !atEvent || acting[j] != earlier[j] : !inControl;
      double applied = told ? inputs[firstApplied + j] : acting[j];
      earlier[j] = command[j];
      acting[j] = overridden ? applied : command[j];
      command[j] = enabled || told ? tables.limits().commands().get(j).clip(acting[j]) : command[j];
    }
    if (delayed) {
      filter.ahead(acting, point);
    } else {
      System.arraycopy(filter.point(), 0, point, 0, point.length);
    }
    inControl = enabled && (inControl || filter.started());
    status = PredictiveLaw.Status.NO_PLAN;
    boolean timedOut = observer.unsound() > tables.timeout();
    if (fresh || !enabled || timedOut) {
      setPoints.idle(point, reference, enabled && !timedOut);
      law.stop();
      forecast.forget();
    }
    fault = Fault.NONE;
    if (enabled) {
      fault = reading.or(tables.told() && !told ? Fault.MISSING : Fault.NONE);
      fault =
          fault
              .or(timedOut || !filter.started() ? Fault.NONE : control(inputs, delayed))
              .or(settings);
    }
    if (enabled ? timedOut : !told) {
      tables.limits().rest(command, enabled);
    }
    switching.settle(command, earlier, limits);
    phase = !enabled ? Phase.IDLE : fault == Fault.NONE ? Phase.HOLDING : Phase.FAULT;
    if (!delayed) {
      System.arraycopy(enabled ? command : acting, 0, acting, 0, acting.length);
      filter.ahead(acting, point);
    }
    show(inputs);
  }

  private Fault control(double[] inputs, boolean delayed) {
    Fault own = setPoints.follow(inputs, detune, point, reference, targets);
    HorizonData.hold(law.data().references, targets, 0);
    HorizonData.hold(law.data().disturbances, point, model.size + command.length);
    own =
        own.or(
            forecast.fill(
                inputs,
                firstApplied + (tables.told() ? command.length : 0),
                delayed ? 1 : 0,
                point,
                reference,
                law.data()));
    switching.bind(law.data());
    status = law.solve(point, observer.filter.disturbances());
    if (status == PredictiveLaw.Status.NO_PLAN) {
      return Fault.NO_PLAN;
    }
    Arrays.setAll(wanted, j -> switching.wanted(law, j));
    limits.issue(command, wanted);
    return own;
  }

  private void show(double[] inputs) {
    System.arraycopy(point, 0, estimates, 0, model.signals);
    List<DisturbanceFilter.Sensor> sensors = tables.observer().filter().sensors();
    for (int k = 0, at = model.signals; k < sensors.size(); k++) {
      double value = inputs[reference.length + k];
      if (sensors.get(k).signal() < 0) {
        estimates[at] = Double.isFinite(value) ? value : estimates[at];
        at++;
      }
    }
  }
}
