package org.ngrcfmi.track.trial;

import java.util.Locale;
import org.ngrcfmi.control.TrackingProblem;

/** What happens to a loop in service, at the start of a trial's hold. */
public enum Upset {
  NONE,
  /** Another controller has had the plant, and this one takes over. */
  HANDOVER,
  /** One reading of each tracked signal is off by half of its range. */
  SPIKE,
  /** {@link #DROPOUT_SAMPLES} readings are a whole range too low. */
  DROPOUT,
  /** The readings have further noise, and the commands come one more sample late. */
  NOISE_AND_DELAY;

  public static final int DROPOUT_SAMPLES = 12;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Its name within a sentence. */
  public String phrase() {
    return switch (this) {
      case NONE -> "no upset";
      case HANDOVER -> "a handover";
      case SPIKE -> "one bad reading";
      case DROPOUT -> DROPOUT_SAMPLES + " bad readings";
      case NOISE_AND_DELAY -> "further noise and delay";
    };
  }

  /**
   * The share of its range by which it may move a tracked signal. A controller that is not told the
   * commands cannot know how much of them holds a load. A signal with a wide tolerance may cross
   * that by itself.
   */
  public double allowedBump(TrackingProblem problem, int signal) {
    boolean small = this == SPIKE || (this == HANDOVER && problem.service().appliedInputs());
    double own = small ? 0.02 : this == DROPOUT ? 0.05 : Double.POSITIVE_INFINITY;
    return own + 2 * Math.max(0, Tolerance.of(problem, signal).peak() - Trial.TOLERANCE);
  }

  /** Whether it is a cause for the controller to report a fault. */
  public boolean misreads() {
    return this == SPIKE || this == DROPOUT;
  }

  /** What it adds to a tracked signal's reading in a sample of its hold, in ranges. */
  double misreading(int sample) {
    return this == SPIKE && sample == 0
        ? 0.5
        : this == DROPOUT && sample < DROPOUT_SAMPLES ? -1 : 0;
  }
}
