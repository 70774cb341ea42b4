package org.ngrcfmi.track.trial;

import org.ngrcfmi.data.Series;

/**
 * Internal: a stretch of a trial in which set points, disturbances, edges and prices move.
 *
 * @param rows for each sample, and for the preview beyond the last: the set points, the measured
 *     disturbances, the loads, and the edges and prices
 * @param leadIn the first samples, in which the plant comes to the course and nothing is graded
 * @param ofDuty whether its set points are those of the user's duty, so that a stated tolerance
 *     applies
 * @param forecastError by what share of its range the forecast of a disturbance is wrong at the end
 *     of the preview
 * @param gaps whether some future values are NaN
 */
public record Course(Series rows, int leadIn, boolean ofDuty, double forecastError, boolean gaps) {
  /** A column at a sample. The last row holds. */
  double at(int sample, int column) {
    return rows.get(Math.min(sample, rows.rows() - 1), column);
  }
}
