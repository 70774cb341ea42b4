package org.ngrcfmi.twin;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.Bounds;
import org.ngrcfmi.twin.internal.LaneMap;

/**
 * Many runs of one twin in lockstep. Each member gets the bits that a {@link Stepper} would, and
 * from about 32 members on it gets them sooner. Not for use by several threads.
 */
public final class BatchStepper {
  private final LaneMap map;
  private final Bounds bounds;
  private final int signals;
  private final int taps;
  private final int spacing;
  private final double[][][] ring;
  private final double[][] variables;

  /** For each member, zero until it has left the bounds. */
  private final double[] excess;

  private int newest;

  BatchStepper(Twin twin, List<Series> histories) {
    int members = histories.size();
    map = twin.laneMap(members);
    bounds = twin.bounds();
    signals = twin.signals().size();
    taps = twin.features().taps();
    spacing = twin.features().spacing();
    ring = new double[twin.features().historyLength()][signals][members];
    newest = ring.length - 1;
    for (int member = 0; member < members; member++) {
      Series history = twin.start(histories.get(member));
      for (int row = 0; row < ring.length; row++) {
        for (int signal = 0; signal < signals; signal++) {
          ring[row][signal][member] = history.get(row, signal);
        }
      }
    }
    List<Double> inputs = twin.inputValues();
    variables = new double[taps * signals + inputs.size()][members];
    for (int input = 0; input < inputs.size(); input++) {
      Arrays.fill(variables[taps * signals + input], inputs.get(input));
    }
    excess = new double[members];
  }

  /** Sets a member's input until it is set again. Inputs begin at {@link Twin#inputValues}. */
  public void setInput(int member, int input, double value) {
    variables[taps * signals + input][member] = value;
  }

  /** Advances all members by one sample. */
  public void step() {
    for (int tap = 0; tap < taps; tap++) {
      double[][] row = ring[Math.floorMod(newest - tap * spacing, ring.length)];
      System.arraycopy(row, 0, variables, tap * signals, signals);
    }
    newest = (newest + 1) % ring.length;
    map.apply(variables, ring[newest]);
    for (int signal = 0; signal < signals; signal++) {
      addExcess(ring[newest][signal], bounds.low(signal), bounds.high(signal));
    }
  }

  /** Adds zero within the bounds, and more or NaN elsewhere. A comparison would not vectorise. */
  private void addExcess(double[] values, double low, double high) {
    for (int member = 0; member < excess.length; member++) {
      double above = values[member] - low;
      double below = high - values[member];
      excess[member] += (Math.abs(above) - above) + (Math.abs(below) - below);
    }
  }

  /** Whether a member has diverged in any step so far. Its signals then mean nothing. */
  public boolean diverged(int member) {
    return excess[member] != 0;
  }

  /** Copies the present value of a signal, member after member. */
  public void copy(int signal, double[] values) {
    System.arraycopy(ring[newest][signal], 0, values, 0, excess.length);
  }

  /** The present value of a member's signal. */
  public double get(int member, int signal) {
    return ring[newest][signal][member];
  }
}
