package org.ngrcfmi.track.trial;

import java.util.stream.IntStream;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/** Follows a hold's rows, and says when more of them would show nothing new. */
@SuppressWarnings("deprecation")
final class HoldEnd {
  /** Errors within this share of the tolerance are calm. */
  private static final double CALM = 0.3;

  /** Errors are averaged over about this many samples. */
  private static final double SMOOTHING = 10;

  /**
   * Whether the plant rests on a limit is first asked after so many samples, and then whenever they
   * have doubled.
   */
  private static final int FIRST_LOOK = 150;

  /** It rests if its errors have since moved by less than this share of the tolerance. */
  private static final double AT_REST = 0.2;

  private final TrackingProblem problem;
  private final Trial.Hold hold;
  private final Tolerance[] tolerances;
  private final int[] tracked;
  private final int commands;
  private final Series.Builder rows;
  private final double[] means;
  private final double[] sizes;
  private final double[] earlier;
  private int samples;
  private int nextLook;

  /**
   * For how many samples the errors have been calm, the errors within the tolerance, and a command
   * on a limit.
   */
  private int calm;

  private int inside;
  private int limited;

  HoldEnd(TrackingProblem problem, Trial trial, Trial.Hold hold) {
    this.problem = problem;
    this.hold = hold;
    tracked = problem.track().stream().mapToInt(problem::signalOf).toArray();
    tolerances =
        IntStream.range(0, tracked.length)
            .mapToObj(s -> Tolerance.in(problem, trial, hold, s))
            .toArray(Tolerance[]::new);
    commands = Columns.of(problem).commands();
    rows =
        new Series.Builder(Columns.of(problem).closedLoop(), hold.watched() ? hold.shortest() : 1);
    means = new double[tracked.length];
    sizes = Series.repeat(tracked.length, 1.0).flat();
    earlier = Series.repeat(tracked.length, Double.NaN).flat();
    nextLook = hold.watched() ? hold.shortest() : FIRST_LOOK;
  }

  /** Takes the next row, and says whether it is the last. */
  boolean isLast(double[] row) {
    count(row);
    boolean looks = ++samples == nextLook;
    nextLook *= looks ? 2 : 1;
    if (samples >= hold.longest()) {
      return true;
    }
    if (hold.watched()) {
      rows.add(row);
      return looks && !Drift.isInDoubt(problem, rows.build());
    }
    if (looks
        && hasRested()
        && samples >= hold.shortest()
        && (!hold.pinned().isEmpty() || limited >= samples / 4)) {
      return true;
    }
    return samples >= hold.shortest()
        && hold.pinned().isEmpty()
        && (calm >= Math.max(hold.window(), samples / 4)
            || inside >= Math.max(2 * hold.window(), samples / 2));
  }

  private void count(double[] row) {
    boolean allCalm = true;
    boolean allInside = true;
    for (int s = 0; s < tracked.length; s++) {
      double error = (row[tracked[s]] - hold.setPoints().get(s)) / problem.track().get(s).width();
      Tolerance tolerance = tolerances[s];
      means[s] += (error - means[s]) / SMOOTHING;
      sizes[s] += (Math.abs(error) - sizes[s]) / SMOOTHING;
      boolean centred =
          tolerance.mean() == tolerance.peak() || Math.abs(means[s]) <= tolerance.mean();
      allCalm &=
          centred && (tolerance.rms() ? sizes[s] / 2 : Math.abs(error)) <= CALM * tolerance.peak();
      allInside &= centred && Math.abs(error) <= tolerance.peak();
    }
    boolean onLimit = false;
    for (int j = 0; j < problem.actuators().size(); j++) {
      onLimit |= Saturation.of(problem, j, row[commands + j]) != null;
    }
    calm = allCalm ? calm + 1 : 0;
    inside = allInside ? inside + 1 : 0;
    limited = onLimit ? limited + 1 : 0;
  }

  /** Whether the errors are where they were at the last look. */
  private boolean hasRested() {
    boolean rests =
        IntStream.range(0, means.length)
            .allMatch(s -> Math.abs(means[s] - earlier[s]) < AT_REST * tolerances[s].mean());
    System.arraycopy(means, 0, earlier, 0, means.length);
    return rests;
  }
}
