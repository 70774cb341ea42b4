package org.ngrcfmi.control.internal.estimator;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.control.internal.supervisor.SensorCheck;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * What a set-point controller believes of its plant. It leaves out bad readings, filters the
 * others, and infers the commands that act while it is not told them.
 */
public final class Observer {
  /** A plant whose readings are within this share of their gates is where its model starts. */
  private static final double AT_START = 0.1;

  /** {@code checks} has one for each sensor, and then for each measured disturbance. */
  public record Tables(
      DisturbanceFilter.Tables filter, List<SensorCheck.Tables> checks, RestSearch.Tables rest) {
    /** Writes what {@code estimator/observer.c} reads. */
    public void write(Section out) {
      filter.write(out);
      checks.forEach(check -> check.write(out));
      rest.write(out);
    }
  }

  public final DisturbanceFilter filter;
  private final Tables tables;
  private final DrivenModel model;
  private final int commands;
  private final int sensors;
  private final SensorCheck[] checks;
  private final RestSearch rest;
  private final boolean[] free;
  private final double[] wanted;

  public Observer(Tables tables, DrivenModel model, Limits limits) {
    this.tables = tables;
    this.model = model;
    commands = limits.commands().size();
    sensors = tables.filter().sensors().size();
    filter = new DisturbanceFilter(tables.filter(), model, commands);
    checks = tables.checks().stream().map(SensorCheck::new).toArray(SensorCheck[]::new);
    rest = new RestSearch(tables.rest(), model, limits);
    free = new boolean[model.signals + commands];
    wanted = new double[model.signals];
  }

  /** The most samples in a row for which any one sensor has been left out. */
  public double unsound() {
    return Arrays.stream(checks).mapToDouble(SensorCheck::unsound).max().orElse(0);
  }

  /**
   * Takes in the sensors and then the measured disturbances, from {@code measured[at]} on.
   *
   * @param anchors for each signal, a value that it can be near before there is an estimate, or NaN
   * @param acting the commands that have acted. Unless they are {@code known}, it corrects them.
   */
  public Fault measure(
      double[] measured, int at, double[] anchors, double[] acting, boolean known) {
    double[] point = filter.point();
    Fault fault = Fault.NONE;
    boolean restart = !filter.started();
    for (int k = 0; k < sensors; k++) {
      int signal = signalOf(k);
      if (signal >= 0) {
        double expected = filter.started() ? point[signal] : Double.NaN;
        fault =
            fault.or(
                checks[k].check(
                    measured[at + k],
                    expected,
                    filter.started() ? expected : anchors[signal],
                    known));
        restart |= checks[k].restored();
      }
    }
    restart &= fault == Fault.NONE;
    for (int k = sensors; k < checks.length; k++) {
      int input = model.size + commands + k - sensors;
      Fault own = checks[k].check(measured[at + k], Double.NaN, Double.NaN, false);
      point[input] = own == Fault.NONE ? measured[at + k] : point[input];
      fault = fault.or(own);
    }
    if (restart) {
      start(measured, at, acting, known);
    }
    for (int k = 0; filter.started() && k < sensors; k++) {
      if (signalOf(k) >= 0 && checks[k].unsound() == 0) {
        filter.correct(k, measured[at + k]);
      }
    }
    if (filter.started() && !known) {
      explainByCommands();
      System.arraycopy(point, model.history, acting, 0, commands);
    }
    return fault;
  }

  /** A plant that is not where its model starts is taken to be at rest. */
  private void start(double[] measured, int at, double[] acting, boolean known) {
    filter.start(measured, at);
    double[] point = filter.point();
    for (int i = model.history; i < model.width; i++) {
      int input = (i - model.history) % model.inputs;
      point[i] = input < commands ? acting[input] : point[model.size + input];
    }
    Arrays.fill(free, !known);
    Arrays.fill(free, 0, model.signals, true);
    boolean moved = false;
    for (int k = 0; k < sensors; k++) {
      int signal = signalOf(k);
      if (signal >= 0) {
        free[signal] = false;
        moved |=
            Math.abs(point[signal] - tables.filter().start().get(signal))
                > AT_START * tables.checks().get(k).gate();
      }
    }
    if (!moved) {
      return;
    }
    Arrays.fill(wanted, 0);
    for (int i = 0; i < RestSearch.STEPS; i++) {
      rest.step(point, wanted, free);
    }
    rest.motion(point, wanted);
    for (int s = 0; s < model.signals; s++) {
      // A motion beyond what the twin may get wrong is real, and no disturbance is to cancel it.
      double doubt = Math.sqrt(tables.filter().initial().get(model.history + s));
      filter.disturbances()[s] = Math.max(-doubt, Math.min(doubt, -wanted[s]));
    }
    filter.adopt();
  }

  /**
   * Turns as much of the disturbances as it can into commands, and leaves the prediction as it is.
   */
  private void explainByCommands() {
    double[] disturbances = filter.disturbances();
    rest.motion(filter.point(), wanted);
    for (int s = 0; s < model.signals; s++) {
      wanted[s] += disturbances[s];
    }
    Arrays.fill(free, true);
    Arrays.fill(free, 0, model.signals, false);
    rest.step(filter.point(), wanted, free);
    rest.motion(filter.point(), disturbances);
    for (int s = 0; s < model.signals; s++) {
      disturbances[s] = wanted[s] - disturbances[s];
    }
    filter.adopt();
  }

  private int signalOf(int sensor) {
    return tables.filter().sensors().get(sensor).signal();
  }
}
