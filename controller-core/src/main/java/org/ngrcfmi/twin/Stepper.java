package org.ngrcfmi.twin;

import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.Bounds;
import org.ngrcfmi.twin.internal.StepMap;

/** Runs a twin one step at a time, without allocating. Not for use by several threads. */
public final class Stepper {
  private final StepMap map;
  private final int signals;
  private final int taps;
  private final int spacing;
  private final Bounds bounds;

  /**
   * The map's variables at each of the last {@code spacing + 1} steps. A step's older taps are the
   * newer taps of the step {@code spacing} before it, so one copy fetches them all.
   */
  private final double[][] ring;

  private int newest;

  Stepper(Twin twin, Series history) {
    map = twin.stepMap();
    signals = twin.signals().size();
    taps = twin.features().taps();
    spacing = taps == 1 ? 1 : twin.features().spacing();
    bounds = twin.bounds();
    ring = new double[spacing + 1][map.program().variables()];
    newest = spacing;
    Series start = twin.start(history);
    for (int age = 0; age < start.rows(); age++) {
      start.copyRow(start.rows() - 1 - age, rowOf(age), age / spacing * signals);
    }
    List<Double> values = twin.inputValues();
    for (int input = 0; input < values.size(); input++) {
      setInput(input, values.get(input));
    }
  }

  /** Sets an input until it is set again. Inputs begin at {@link Twin#inputValues}. */
  public void setInput(int input, double value) {
    ring[newest][taps * signals + input] = value;
  }

  /** Advances one sample with the parameter at that value; false if the run diverged. */
  public boolean step(double parameter) {
    int firstInput = taps * signals;
    double[] now = ring[newest];
    newest = after(newest);
    double[] next = ring[newest];
    now[firstInput] = parameter;
    for (int input = firstInput + 1; input < now.length; input++) {
      next[input] = now[input];
    }
    System.arraycopy(ring[after(newest)], 0, next, signals, firstInput - signals);
    map.apply(now, next);
    return bounds.contain(next);
  }

  /** The present value of a signal. */
  public double get(int signal) {
    return ring[newest][signal];
  }

  /** The samples from which another stepper would go on alike, oldest first. */
  public Series history() {
    int oldest = (taps - 1) * spacing;
    var history = new Series.Builder(signals, oldest + 1);
    for (int age = oldest; age >= 0; age--) {
      history.add(rowOf(age), age / spacing * signals);
    }
    return history.build();
  }

  /** Takes {@code steps} steps under a schedule whose time 0 is now. */
  Prediction run(Schedule schedule, double step, int steps) {
    var states = new Series.Builder(signals, steps + 1);
    states.add(ring[newest]);
    for (int i = 0; i < steps; i++) {
      if (!step(schedule.at(i * step))) {
        return new Prediction(states.build(), true);
      }
      states.add(ring[newest]);
    }
    return new Prediction(states.build(), false);
  }

  /** The row that holds the sample of {@code age} steps ago, as its tap {@code age / spacing}. */
  private double[] rowOf(int age) {
    return ring[Math.floorMod(newest - age % spacing, ring.length)];
  }

  private int after(int row) {
    return row == spacing ? 0 : row + 1;
  }
}
