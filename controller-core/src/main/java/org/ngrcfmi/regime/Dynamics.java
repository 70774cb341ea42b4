package org.ngrcfmi.regime;

import java.util.List;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** One signal of something that can be scanned: a twin, or a plant. Called from many threads. */
public interface Dynamics {
  /** One signal of a twin, started from the ends of its training runs. */
  static Dynamics of(Twin twin, String signal) {
    return new TwinDynamics(twin, signal);
  }

  /** Seconds between samples. */
  double step();

  /** The size of a large movement of the signal. */
  double scale();

  /** For each known start, the parameter value at which it is safe. Not empty. */
  List<Double> starts();

  /**
   * The signal after each of {@code steps} steps from a start, under a schedule whose time 0 is the
   * start. A run that diverges or fails is cut short there.
   */
  double[] run(int start, Schedule schedule, int steps);
}
