package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * Internal: finds the error that moving loads leave possible: how far they push each tracked signal
 * before any robust loop has caught up. It is measured in open loop, so a poor controller does not
 * widen its own tolerance.
 */
@SuppressWarnings("deprecation")
public final class LoadProbe {
  /** A loop with an Ms of 2 catches up with a ramp in about two rise times and three dead times. */
  private static final int REACTION = 16;

  private static final double DEAD_TIMES = 3;

  /**
   * An unstable plant runs far in that time, but a loop that lets it go this share of the range is
   * of no use.
   */
  private static final double MOST = 0.2;

  /** The samples for which a trial replays a recorded load: several times a loop's reaction. */
  public static final int REPLAY = 150;

  private LoadProbe() {}

  /** The samples in which a robust loop catches up with a load. */
  public static int reaction(double deadTime) {
    return REACTION + (int) (DEAD_TIMES * deadTime);
  }

  /** What is known of a plant before its twin. {@code deadTime} is in samples. */
  public static Pace pace(Testbed testbed, Plant.Conditions conditions, double deadTime) {
    TrackingProblem problem = testbed.problem();
    if (problem.loads().isEmpty()) {
      return new Pace(deadTime, 0, List.of());
    }
    List<Episode> runs =
        testbed.drive(
            IntStream.range(-1, problem.loads().size())
                .mapToObj(
                    load ->
                        new Drive(
                            conditions,
                            ramp(problem, conditions.step(), load, reaction(deadTime)),
                            List.of()))
                .toList());
    return new Pace(
        deadTime,
        0,
        problem.track().stream()
            .map(
                range ->
                    Math.min(
                        MOST,
                        runs.stream()
                                .mapToDouble(
                                    run -> distance(run, runs.get(0), problem.signalOf(range)))
                                .sum()
                            / range.width()))
            .toList());
  }

  /** One load, or for -1 none, moves from its start towards the farther end of its range. */
  private static Series ramp(TrackingProblem problem, double step, int moving, int samples) {
    double[][] rows = Series.repeat(samples + 1, problem.drivenAtRest()).toRows();
    for (int i = 0; moving >= 0 && i < rows.length; i++) {
      TrackingProblem.Load load = problem.loads().get(moving);
      double way =
          Math.copySign(
              (i + 1) * Pace.slews(problem, step).get(moving), load.range().at(0.5) - load.start());
      rows[i][problem.inputs().size() + moving] = load.range().clip(load.start() + way);
    }
    return Series.of(rows);
  }

  private static double distance(Episode one, Episode other, int column) {
    return IntStream.range(0, Math.min(one.rows().rows(), other.rows().rows()))
        .mapToDouble(i -> Math.abs(one.rows().get(i, column) - other.rows().get(i, column)))
        .max()
        .orElse(0);
  }
}
