package org.ngrcfmi.plan;

import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;

/**
 * One accepted trajectory: a stretch of an initial orbit, the transition, and a hold that repeats.
 *
 * @param cycle samples in which the initial orbit comes round once
 * @param switchRow where the schedule's time 0 falls
 * @param holdRow from where the schedule has ended and the route is on the target
 * @param loopRow the row that follows the last
 */
public record Route(int cycle, int switchRow, int holdRow, int loopRow, Series states) {
  /** Rows of the initial orbit kept for a controller to find a noisy plant and take hold. */
  public static final int WATCH_ROWS = 500;

  public Route {
    if (cycle < 1 || switchRow < cycle || holdRow < switchRow || loopRow < holdRow) {
      throw new InvalidInputException("a route's rows are out of order");
    }
    if (loopRow >= states.rows() || !states.isFinite()) {
      throw new InvalidInputException("a route's states are cut short or not finite");
    }
  }

  /** The rows that repeat. */
  public Series loop() {
    return states.slice(loopRow, states.rows());
  }
}
