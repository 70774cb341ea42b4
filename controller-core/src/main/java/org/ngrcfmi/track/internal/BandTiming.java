package org.ngrcfmi.track.internal;

import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;

/**
 * The step and the horizon of a controller that keeps bands alone. Together they must reach the
 * plant's slow storage.
 */
public final class BandTiming {
  /** A day in quarters of an hour. The work of a sample grows with it. */
  private static final int HORIZON = 96;

  /** With a short preview or none, the plan still covers about six rise times. */
  private static final int LEAST_HORIZON = 48;

  /**
   * A band needs no tight loop, so a long preview may stretch the plant's natural step by up to
   * this factor.
   */
  private static final double STRETCH = 4;

  private BandTiming() {}

  /**
   * The natural step, stretched to cover the preview, within any dwell, and in time with the duty's
   * rows. {@code grid} is the plant's, or 0.
   */
  public static double step(TrackingProblem problem, double natural, double grid) {
    Operation operation = problem.operation();
    double step = Math.min(STRETCH * natural, Math.max(natural, operation.preview() / HORIZON));
    for (Levels levels : operation.levels()) {
      step =
          levels.dwell() > 0 ? Math.min(step, Math.max(levels.dwell(), natural / STRETCH)) : step;
    }
    if (grid > 0 || operation.duty() == null) {
      return step == natural || grid > 0 ? StepProbe.rounded(step, grid) : step;
    }
    double interval = operation.duty().interval();
    return Double.parseDouble(
        Numbers.rounded(
            step >= interval
                ? interval * Math.floor(step / interval)
                : interval / Math.round(interval / step),
            12));
  }

  static int horizon(TrackingProblem problem, double step) {
    return (int)
        Math.max(
            LEAST_HORIZON, Math.min(HORIZON, Math.round(problem.operation().preview() / step)));
  }
}
