package org.ngrcfmi.track.trial;

import java.util.List;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;

/** Runs a plant many times. Results come in the order of their runs, whatever ran at once. */
@SuppressWarnings("deprecation")
public interface Testbed {
  /** The problem whose signals and inputs the runs have. */
  TrackingProblem problem();

  List<Episode> drive(List<Drive> drives);

  /** Every trial under the Java law of the first design, then of the second, and so on. */
  List<Episode> control(List<TrackingDesign> designs, List<Trial> trials);

  /**
   * Whether a budget of plant steps is used up. Design then starts no further search, and ends with
   * the best that it has.
   */
  default boolean isSpent() {
    return false;
  }

  /** A testbed in this process. */
  static Testbed of(TrackingProblem problem, Plant plant) {
    return new LocalTestbed(problem, plant);
  }
}
