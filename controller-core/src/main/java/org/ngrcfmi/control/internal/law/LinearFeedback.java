package org.ngrcfmi.control.internal.law;

import java.util.List;
import org.ngrcfmi.control.internal.model.Section;
import org.ngrcfmi.control.internal.reference.Track;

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

  public LinearFeedback(Tables tables) {
    this.tables = tables;
  }

  public void start() {
    followed = 0;
  }

  /** Fills {@code wanted} with the commands for a row; false if one is not finite. */
  public boolean demand(Track track, int row, double[] state, double gain, double[] wanted) {
    followed = Math.min(followed + 1, tables.fade());
    int signals = track.reference().columns();
    int size = state.length - 1;
    for (int actuator = 0; actuator < wanted.length; actuator++) {
      double sum = track.disturbanceFeedForward().get(row, actuator) * state[size];
      if (tables.proportional()) {
        sum += gain * (track.reference().get(row, actuator) - state[actuator]);
      }
      if (track.gains().columns() > 0) {
        for (int i = 0; i < size; i++) {
          double planned = track.reference().get(row - i / signals, i % signals);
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
}
