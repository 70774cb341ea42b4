package org.ngrcfmi.control.internal.reference;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * Finds where on the planned tracks the plant is, and keeps that place. A plant is seldom exactly
 * at a row: its lead is how far it is ahead of one, in samples.
 */
public final class PlannedTrajectory {
  /** A measured signal, and the weight of its squared error in the search for an entry. */
  public record Sensor(int signal, double weight) {}

  /**
   * The planned tracks.
   *
   * @param slipping whether the reference keeps pace with the plant, for laws without feedback
   * @param window how many samples are compared with the entries before one is chosen
   * @param scales each signal's unit of distance
   */
  public record Tables(
      boolean slipping, int window, List<Double> scales, List<Sensor> sensors, List<Track> tracks) {
    /** Writes what {@code reference/trajectory.c} reads. */
    public void write(Section out) {
      out.add(slipping).add(window).add(scales).add(sensors.size());
      sensors.forEach(sensor -> out.add(sensor.signal(), sensor.weight()));
      out.add(tracks.size());
      for (Track track : tracks) {
        out.add(track.reference().rows(), track.firstEntry(), track.entries());
        out.add(track.switchRow(), track.holdRow(), track.loopRow()).add(track.reference().flat());
      }
    }
  }

  /** Per entry, the weighted sums of error², error·tangent and tangent². */
  private static final int SUMS = 3;

  /** A neighbour must be nearer by this much, squared, or a plant at rest would never move on. */
  private static final double SLIP_MARGIN = 1e-4;

  private Track track;
  private int row;
  private boolean locked;
  private final Tables tables;
  private final double[] sums;
  private int watched;

  public PlannedTrajectory(Tables tables) {
    this.tables = tables;
    sums = new double[SUMS * tables.tracks().stream().mapToInt(Track::entries).sum()];
    track = tables.tracks().get(0);
  }

  public Track track() {
    return track;
  }

  public int row() {
    return row;
  }

  /** Whether the plant has been found. */
  public boolean locked() {
    return locked;
  }

  public void advance() {
    row = track.next(row);
  }

  /** Fills {@code state} with {@code size} numbers of history, {@code lead} samples ahead. */
  public void history(double lead, double[] state, int size) {
    int signals = track.reference().columns();
    for (int i = 0; i < size; i++) {
      state[i] = track.between(row - i / signals, lead, i % signals);
    }
  }

  public void unlock() {
    locked = false;
    watched = 0;
  }

  /**
   * Compares one more sample with every entry, and locks on the best once the window is full.
   *
   * @return the plant's lead on the best
   */
  public double watch(double[] measured) {
    if (watched == 0) {
      Arrays.fill(sums, 0);
    }
    double best = 0;
    double bestLead = 0;
    int slot = 0;
    for (Track candidate : tables.tracks()) {
      for (int entry = 0; entry < candidate.entries(); entry++, slot += SUMS) {
        int at = candidate.firstEntry() + entry + watched;
        for (int k = 0; k < measured.length; k++) {
          Sensor sensor = tables.sensors().get(k);
          double error = measured[k] - candidate.reference().get(at, sensor.signal());
          double tangent = candidate.tangent(at, sensor.signal());
          sums[slot] += sensor.weight() * error * error;
          sums[slot + 1] += sensor.weight() * error * tangent;
          sums[slot + 2] += sensor.weight() * tangent * tangent;
        }
        double lead = lead(sums[slot + 1], sums[slot + 2], 0.5);
        double mismatch = sums[slot] - lead * (2 * sums[slot + 1] - lead * sums[slot + 2]);
        if (slot == 0 || mismatch < best) {
          best = mismatch;
          bestLead = lead;
          track = candidate;
          row = at;
        }
      }
    }
    locked = ++watched == tables.window();
    return bestLead;
  }

  /** Steps to a neighbouring row if that is nearer, except during the transition. */
  public void slip(double[] state) {
    if (!tables.slipping() || (row >= track.switchRow() - 1 && row <= track.holdRow())) {
      return;
    }
    double here = squaredDistance(state, row, 0) - SLIP_MARGIN;
    if (squaredDistance(state, track.next(row), 0) < here) {
      row = track.next(row);
    } else if (row > track.firstEntry() && squaredDistance(state, row - 1, 0) < here) {
      row--;
    }
  }

  /** The squared distance from the reference, forgiving up to one sample of lead or lag. */
  public double squaredDeviation(double[] state) {
    double along = 0;
    double speed = 0;
    for (int signal = 0; signal < track.reference().columns(); signal++) {
      double tangent = scaled(signal, track.tangent(row, signal));
      along += tangent * scaled(signal, state[signal] - track.reference().get(row, signal));
      speed += tangent * tangent;
    }
    return squaredDistance(state, row, lead(along, speed, 1));
  }

  /** The squared distance from a sample of another reference, in this one's units. */
  public double squaredDistance(double[] state, double[] sample) {
    double sum = 0;
    for (int signal = 0; signal < sample.length; signal++) {
      double error = scaled(signal, state[signal] - sample[signal]);
      sum += error * error;
    }
    return sum;
  }

  static double lead(double along, double speed, double limit) {
    double lead = speed > 0 ? along / speed : 0;
    return lead < -limit ? -limit : lead > limit ? limit : lead;
  }

  private double squaredDistance(double[] state, int at, double lead) {
    double sum = 0;
    for (int signal = 0; signal < track.reference().columns(); signal++) {
      double error = scaled(signal, state[signal] - track.between(at, lead, signal));
      sum += error * error;
    }
    return sum;
  }

  private double scaled(int signal, double difference) {
    return difference / tables.scales().get(signal);
  }
}
