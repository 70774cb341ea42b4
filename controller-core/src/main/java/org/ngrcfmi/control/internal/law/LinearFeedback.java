package org.ngrcfmi.control.internal.law;

import java.util.List;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * The laws that follow a reference: its feed-forward commands, plus proportional or LQR feedback
 * where the design has any. The open-loop switch is the case with neither.
 */
public final class LinearFeedback {
  /**
   * What the law needs beside the tracks' own tables.
   *
   * @param proportional whether K·(reference − state) is added, actuator j acting on signal j
   * @param fade over how many samples the feedback grows to its full strength
   */
  public record Tables(boolean proportional, int fade) {
    /** Writes what {@code law/feedback.c} reads. */
    public void write(Section out, List<Track> tracks) {
      out.add(proportional).add(fade);
      for (Track track : tracks) {
        out.add(track.gains().columns() > 0).add(track.feedForward().flat());
        out.add(track.disturbanceFeedForward().flat()).add(track.gains().flat());
      }
    }
  }

  /**
   * The law at one row of a reference: the planned state, and a row of each of a track's tables.
   */
  @SuppressWarnings("ArrayRecordComponent") // They are buffers.
  public record Row(double[] planned, double[] feedForward, double[] disturbance, double[] gains) {
    Row(int size, int commands, boolean scheduled) {
      this(
          new double[size],
          new double[commands],
          new double[commands],
          new double[scheduled ? commands * size : 0]);
    }
  }

  private final Tables tables;
  private final Row buffer;
  private int followed;
  private double lead;

  /** {@code size} is that of a state, and {@code track} any of those that are followed. */
  public LinearFeedback(Tables tables, int size, Track track) {
    this.tables = tables;
    buffer = new Row(size, track.feedForward().columns(), track.gains().columns() > 0);
  }

  /** {@code ahead} is the plant's lead in samples. It is taken away as the feedback grows. */
  public void start(double ahead) {
    followed = 0;
    lead = ahead;
  }

  /** Whether the feedback has grown to its full strength. */
  public boolean isFull() {
    return followed == tables.fade();
  }

  /** Counts one more sample of following. */
  public void grow() {
    followed = Math.min(followed + 1, tables.fade());
  }

  /** The law at a row of a planned track. */
  public Row at(Track track, int row) {
    int signals = track.reference().columns();
    boolean scheduled = buffer.gains.length > 0;
    double ahead = lead * (1 - (double) followed / tables.fade());
    for (int i = 0; i < (scheduled ? buffer.planned.length : signals); i++) {
      buffer.planned[i] = planned(track, row - i / signals, ahead, i % signals);
    }
    track.feedForward().copyRow(row, buffer.feedForward, 0);
    track.disturbanceFeedForward().copyRow(row, buffer.disturbance, 0);
    if (scheduled) {
      track.gains().copyRow(row, buffer.gains, 0);
    }
    return buffer;
  }

  /** Fills {@code wanted} with the commands for a row; false if one is not finite. */
  public boolean demand(Row row, double[] state, double gain, double[] wanted) {
    int size = state.length - 1;
    for (int actuator = 0; actuator < wanted.length; actuator++) {
      double sum = row.disturbance[actuator] * state[size];
      if (tables.proportional()) {
        sum += gain * (row.planned[actuator] - state[actuator]);
      }
      for (int i = 0; row.gains.length > 0 && i < size; i++) {
        sum += row.gains[actuator * size + i] * (row.planned[i] - state[i]);
      }
      wanted[actuator] = row.feedForward[actuator] + (double) followed / tables.fade() * sum;
      if (!Double.isFinite(wanted[actuator])) {
        return false;
      }
    }
    return true;
  }

  private static double planned(Track track, int row, double ahead, int signal) {
    return ahead == 0 ? track.reference().get(row, signal) : track.between(row, ahead, signal);
  }
}
