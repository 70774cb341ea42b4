package org.ngrcfmi.control.internal;

import java.util.Arrays;

/** Finds where on the planned tracks the plant is, and keeps that place. */
final class Navigator {
  Track track;
  int row;
  boolean locked;
  private final LawTables tables;
  private final double[] mismatch;
  private int watched;

  Navigator(LawTables tables) {
    this.tables = tables;
    mismatch = new double[tables.tracks().stream().mapToInt(Track::entries).sum()];
    track = tables.tracks().get(0);
  }

  void unlock() {
    locked = false;
    watched = 0;
  }

  /** Compares one more sample with every entry, and locks on the best once the window is full. */
  void watch(double[] measured) {
    if (watched == 0) {
      Arrays.fill(mismatch, 0);
    }
    double best = Double.POSITIVE_INFINITY;
    int slot = 0;
    for (Track candidate : tables.tracks()) {
      for (int entry = 0; entry < candidate.entries(); entry++, slot++) {
        int at = candidate.firstEntry() + entry + watched;
        for (int k = 0; k < measured.length; k++) {
          int signal = tables.sensors().get(k).signal();
          double error = scaled(signal, measured[k] - candidate.reference().get(at, signal));
          mismatch[slot] += error * error;
        }
        if (slot == 0 || mismatch[slot] < best) {
          best = mismatch[slot];
          track = candidate;
          row = at;
        }
      }
    }
    locked = ++watched == tables.window();
  }

  /** Steps to a neighbouring row if that is nearer, except during the transition. */
  void slip(double[] state) {
    if (row >= track.switchRow() - 1 && row <= track.holdRow()) {
      return;
    }
    double here = squaredDistance(state, row);
    if (squaredDistance(state, track.next(row)) < here) {
      row = track.next(row);
    } else if (row > track.firstEntry() && squaredDistance(state, row - 1) < here) {
      row--;
    }
  }

  /** The squared distance from the reference, forgiving up to one sample of lead or lag. */
  double squaredDeviation(double[] state) {
    double along = 0;
    double speed = 0;
    for (int signal = 0; signal < track.reference().columns(); signal++) {
      double after = track.reference().get(track.next(row), signal);
      double tangent = scaled(signal, 0.5 * (after - track.reference().get(row - 1, signal)));
      along += tangent * scaled(signal, state[signal] - track.reference().get(row, signal));
      speed += tangent * tangent;
    }
    double lead = speed > 0 ? Math.max(-1, Math.min(1, along / speed)) : 0;
    return squaredDistance(state, row) - lead * (2 * along - lead * speed);
  }

  private double squaredDistance(double[] state, int at) {
    double sum = 0;
    for (int signal = 0; signal < track.reference().columns(); signal++) {
      double error = scaled(signal, state[signal] - track.reference().get(at, signal));
      sum += error * error;
    }
    return sum;
  }

  private double scaled(int signal, double difference) {
    return difference / tables.signals().get(signal).scale();
  }
}
