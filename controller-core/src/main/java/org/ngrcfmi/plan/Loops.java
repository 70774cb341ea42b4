package org.ngrcfmi.plan;

import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.Attractor;

/**
 * Closes the end of a run into a loop, so that a finite table holds the target for ever. A twin
 * left to run freely could diverge after any length of time; a loop cannot.
 */
final class Loops {
  private static final int MAX_SEARCH = 800;
  private static final int MAX_BLEND = 50;

  private Loops() {}

  /**
   * Finds a late row that nearly repeats an early row of the hold, cuts the run there, and fades
   * the rows before the cut into those before the early row.
   */
  static Route close(Series run, int cycle, int switchRow, int holdRow, Attractor scale) {
    int span = run.rows() - holdRow;
    int blend = Math.min(MAX_BLEND, span / 8);
    int search = Math.max(1, Math.min(MAX_SEARCH, span / 4));
    int firstEarly = holdRow + blend + span / 8;
    int early = firstEarly;
    int late = run.rows() - 1;
    double best = Double.POSITIVE_INFINITY;
    for (int i = firstEarly; i < firstEarly + search; i++) {
      for (int j = run.rows() - search; j < run.rows(); j++) {
        double gap = squaredGap(run, i, j, scale);
        if (gap < best && (gap += squaredGap(run, i - blend, j - blend, scale)) < best) {
          best = gap;
          early = i;
          late = j;
        }
      }
    }
    var states = new Series.Builder(run.columns(), late);
    states.addAll(run.slice(0, late - blend));
    for (int back = blend; back > 0; back--) {
      states.add(fade(run.row(late - back), run.row(early - back), 1 - back / (blend + 1.0)));
    }
    return new Route(cycle, switchRow, holdRow, early, states.build());
  }

  /** A smooth step from {@code from}, at progress 0, to {@code to}, at 1 and beyond. */
  static double[] fade(double[] from, double[] to, double progress) {
    double share = progress >= 1 ? 1 : progress * progress * (3 - 2 * progress);
    double[] mixed = new double[from.length];
    for (int i = 0; i < mixed.length; i++) {
      mixed[i] = (1 - share) * from[i] + share * to[i];
    }
    return mixed;
  }

  static double squaredGap(Series run, int a, int b, Attractor scale) {
    double sum = 0;
    for (int signal = 0; signal < run.columns(); signal++) {
      double gap = (run.get(a, signal) - run.get(b, signal)) / scale.scale(signal);
      sum += gap * gap;
    }
    return sum;
  }
}
