package org.ngrcfmi.control.internal.reference;

import org.ngrcfmi.control.internal.model.PlantModel;

/**
 * The reference from the present to well ahead of the plant, in a ring that the twin keeps filling.
 * Rows are named by their offset from the present. Each holds the signals, and the parameter that
 * led to them.
 */
public final class Lookahead {
  private final LiveTables.Pace pace;
  private final LiveTables.Requests requests;
  private final TwinRun head;
  private final int signals;
  private final int depth;
  private final int rows;
  private final double[] ring;
  private int present;
  private int length;
  private boolean diverges;

  Lookahead(LiveTables tables, PlantModel twin, TargetOrbit target) {
    pace = tables.pace();
    requests = tables.requests();
    head = new TwinRun(tables, twin, target);
    signals = twin.signals();
    depth = twin.stateSize() / signals;
    rows = depth + pace.lookahead();
    ring = new double[rows * (signals + 1)];
  }

  /** Fills {@code state} with the samples up to a row, newest first. */
  public void history(int offset, double[] state) {
    for (int lag = 0; lag < depth; lag++) {
      System.arraycopy(ring, at(Math.min(offset, length) - lag), state, lag * signals, signals);
    }
  }

  public double get(int offset, int signal) {
    return ring[at(Math.min(offset, length)) + signal];
  }

  /** The parameter in the step that ends at a row. */
  public double parameter(int offset) {
    return get(offset, signals);
  }

  /** The offset of the last row. */
  int length() {
    return length;
  }

  /**
   * Whether the twin diverges after the last row, or breaks a bound in a regime not the plant's
   * own.
   */
  boolean diverges() {
    return diverges;
  }

  /** The value whose regime the reference ends in. */
  double goal() {
    return head.goal();
  }

  /** Begins at {@code state}, with the parameter at {@code value}. */
  void start(double[] state, double value) {
    present = 0;
    length = 0;
    for (int lag = 0; lag < depth; lag++) {
      put(-lag, state, lag * signals, value);
    }
    redirect(0, value, 0, TwinRun.FREE);
  }

  /**
   * Starts a run at a row. A ramp to the value that the parameter already has is a detour: it
   * begins one step of the survey aside, which sends chaos another way.
   */
  void branch(TwinRun run, int offset, double value, int ramp, int join) {
    history(offset, run.state);
    double aside = value - requests.step() >= requests.min() ? -requests.step() : requests.step();
    run.start(parameter(offset) == value ? value + aside : parameter(offset), value, ramp, join);
  }

  /** Replaces all after a row by such a run. */
  void redirect(int offset, double value, int ramp, int join) {
    branch(head, offset, value, ramp, join);
    length = Math.min(offset, length);
    diverges = false;
  }

  /** Adds rows for as long as the {@code budget} lasts, and returns what is left of it. */
  int extend(int budget) {
    int left = budget;
    for (; left > 0 && length < pace.lookahead() && !diverges; left -= pace.stepCost()) {
      diverges = !head.step() || (head.goal() != requests.home() && !head.isWithinBounds());
      if (!diverges) {
        put(++length, head.state, 0, head.parameter());
      }
    }
    return left;
  }

  void advance() {
    present = (present + 1) % rows;
    length = Math.max(0, length - 1);
  }

  private void put(int offset, double[] state, int from, double parameter) {
    System.arraycopy(state, from, ring, at(offset), signals);
    ring[at(offset) + signals] = parameter;
  }

  private int at(int offset) {
    return (present + offset + rows) % rows * (signals + 1);
  }
}
