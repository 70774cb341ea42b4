package org.ngrcfmi.cosim;

/**
 * The communication points of a run: start + n * size from a counter, so that nothing drifts, with
 * any extra points in between and the stop time as the last.
 */
final class Clock {
  /** Points closer than this share of a step are the same point. */
  private static final double SAME = 1e-6;

  private final double start;
  private final double size;
  private final double stop;
  private final double[] extra;
  private final boolean differences;
  private final double slack;
  private long tick;
  private int nextExtra;
  private boolean onGrid = true;
  private double time;

  Clock(double start, double size, double stop, double[] sortedExtra, boolean differences) {
    this.differences = differences;
    this.start = start;
    this.size = size;
    this.stop = stop;
    this.extra = sortedExtra;
    this.slack = SAME * size;
    this.time = start;
  }

  double time() {
    return time;
  }

  boolean running() {
    return time < stop - slack;
  }

  /** Moves to the next point and returns the size of that step. */
  double advance() {
    while (nextExtra < extra.length && extra[nextExtra] <= time + slack) {
      nextExtra++;
    }
    double limit = nextExtra < extra.length ? Math.min(extra[nextExtra], stop) : stop;
    double grid = start + (tick + 1) * size;
    double from = time;
    boolean fromGrid = onGrid;
    onGrid = grid <= limit + slack;
    if (onGrid) {
      tick++;
    }
    time = grid < limit - slack ? grid : limit;
    return fromGrid && onGrid && !differences ? size : time - from;
  }
}
