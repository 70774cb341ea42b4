package org.ngrcfmi.track.trial;

import java.util.List;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * Internal: what experiments have shown of a plant's pace, by which its trials are laid out.
 *
 * @param deadTime samples before it answers a command
 * @param slowest samples in which its slowest motion grows or decays by the factor e
 * @param loadErrors for each tracked signal, the share of its range that moving loads leave
 *     possible; empty without loads, be they declared or recorded
 */
public record Pace(double deadTime, double slowest, List<Double> loadErrors) {
  public static final Pace UNKNOWN = new Pace(0, 0, List.of());

  /**
   * The long hold lasts this many times the slowest motion, which has then died out to under 1%.
   */
  private static final double TIME_CONSTANTS = 5;

  /**
   * It lasts for several hundred rise times at least. An integrator's motion never dies out, so
   * there is a most.
   */
  private static final int SHORTEST = 3000;

  private static final int LONGEST = 20_000;

  /**
   * A load that has no rate of its own crosses its range in this many samples, or 25 rise times.
   */
  private static final double LOAD_SAMPLES = 200;

  /** With a motion of so many samples, if that is slower. */
  public Pace withMotion(double samples) {
    return new Pace(
        deadTime, Math.min(LONGEST / TIME_CONSTANTS, Math.max(slowest, samples)), loadErrors);
  }

  /** The same for the slowest motion of a twin's linear fit. */
  public Pace withMotionOf(DrivenTwin twin) {
    return withMotion(
        new DrivenModel(twin)
            .poleSizes()
            .map(size -> 1 / Math.abs(StrictMath.log(size)))
            .max()
            .orElse(0));
  }

  /** The least samples of the long hold. */
  public int longHold() {
    return (int) Math.max(SHORTEST, Math.round(TIME_CONSTANTS * slowest));
  }

  /** The most that each load moves in a sample. */
  public static List<Double> slews(TrackingProblem problem, double step) {
    return problem.loads().stream()
        .map(
            load ->
                Double.isFinite(load.rate())
                    ? load.rate() * step
                    : load.range().width() / LOAD_SAMPLES)
        .toList();
  }
}
