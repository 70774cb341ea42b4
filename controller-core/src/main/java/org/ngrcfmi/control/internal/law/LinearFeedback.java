package org.ngrcfmi.control.internal.law;

import java.util.List;
import org.ngrcfmi.control.internal.reference.Track;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * The laws that follow a planned track: its feed-forward commands, plus proportional or LQR
 * feedback where the design has any. The open-loop switch is the case with neither.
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

  private final Tables tables;
  private int followed;
  private double lead;

  public LinearFeedback(Tables tables) {
    this.tables = tables;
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

  /** Fills {@code wanted} with the commands for a row; false if one is not finite. */
  public boolean demand(Track track, int row, double[] state, double gain, double[] wanted) {
    followed = Math.min(followed + 1, tables.fade());
    int signals = track.reference().columns();
    int size = state.length - 1;
    double ahead = lead * (1 - (double) followed / tables.fade());
    for (int actuator = 0; actuator < wanted.length; actuator++) {
      double sum = track.disturbanceFeedForward().get(row, actuator) * state[size];
      if (tables.proportional()) {
        sum += gain * (planned(track, row, ahead, actuator) - state[actuator]);
      }
      if (track.gains().columns() > 0) {
        for (int i = 0; i < size; i++) {
          double planned = planned(track, row - i / signals, ahead, i % signals);
          sum += track.gains().get(row, actuator * size + i) * (planned - state[i]);
        }
      }
      wanted[actuator] =
          track.feedForward().get(row, actuator) + (double) followed / tables.fade() * sum;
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
