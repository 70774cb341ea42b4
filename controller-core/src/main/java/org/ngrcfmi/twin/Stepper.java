package org.ngrcfmi.twin;

import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.StepMap;

/** Runs a twin one step at a time, without allocating. Not for use by several threads. */
public final class Stepper {
  private final StepMap map;
  private final int signals;
  private final int taps;
  private final int spacing;
  private final int length;
  private final double[] ring;
  private final double[] variables;
  private final Bounds bounds;
  private int newest;

  Stepper(Twin twin, Series history) {
    map = twin.stepMap();
    signals = twin.signals().size();
    taps = twin.features().taps();
    spacing = twin.features().spacing();
    length = twin.features().historyLength();
    ring = twin.start(history).flat();
    newest = length - 1;
    variables = new double[map.program().variables()];
    history.copyRow(history.rows() - 1, variables, 0);
    bounds = twin.bounds();
    List<Double> values = twin.inputValues();
    for (int input = 0; input < values.size(); input++) {
      setInput(input, values.get(input));
    }
  }

  /** Sets an input until it is set again. Inputs begin at {@link Twin#inputValues}. */
  public void setInput(int input, double value) {
    variables[taps * signals + input] = value;
  }

  /** Advances one sample with the first input at {@code parameter}; false if the run diverged. */
  public boolean step(double parameter) {
    setInput(0, parameter);
    for (int tap = 1; tap < taps; tap++) {
      int row = newest - tap * spacing;
      int from = (row < 0 ? row + length : row) * signals;
      System.arraycopy(ring, from, variables, tap * signals, signals);
    }
    map.apply(variables, variables);
    newest = newest + 1 == length ? 0 : newest + 1;
    boolean plausible = true;
    for (int signal = 0; signal < signals; signal++) {
      double value = variables[signal];
      ring[newest * signals + signal] = value;
      plausible &= value >= bounds.low(signal) && value <= bounds.high(signal);
    }
    return plausible;
  }

  /** The present value of a signal. */
  public double get(int signal) {
    return variables[signal];
  }

  /** The samples from which another stepper would go on alike, oldest first. */
  public Series history() {
    var history = new Series.Builder(signals, length);
    for (int row = 1; row <= length; row++) {
      history.add(ring, (newest + row) % length * signals);
    }
    return history.build();
  }

  /** Takes {@code steps} steps under a schedule whose time 0 is now. */
  Prediction run(Schedule schedule, double step, int steps) {
    var states = new Series.Builder(signals, steps + 1);
    states.add(variables);
    for (int i = 0; i < steps; i++) {
      if (!step(schedule.at(i * step))) {
        return new Prediction(states.build(), true);
      }
      states.add(variables);
    }
    return new Prediction(states.build(), false);
  }
}
