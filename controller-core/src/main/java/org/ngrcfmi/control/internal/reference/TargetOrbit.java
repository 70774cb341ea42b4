package org.ngrcfmi.control.internal.reference;

/**
 * A stretch of the twin's settled motion at a requested value, and distances from it. Each signal
 * counts in its deviation on that stretch.
 */
final class TargetOrbit {
  private final LiveTables tables;
  private final int signals;
  private final int rows;
  private final double[] samples;
  private final double[] weight;

  /** The longest squared step between rows. A state within it may lie on the curve between them. */
  private double reach;

  private int found;
  private int visited;

  TargetOrbit(LiveTables tables) {
    this.tables = tables;
    signals = tables.signals().size();
    rows = tables.moves().orbit();
    samples = new double[rows * signals];
    weight = new double[signals];
  }

  double get(int row, int signal) {
    return samples[Math.min(row, rows - 1) * signals + signal];
  }

  void put(int row, double[] state) {
    System.arraycopy(state, 0, samples, row * signals, signals);
  }

  /** Takes the units of distance from the rows, once all are there. */
  void complete() {
    for (int s = 0; s < signals; s++) {
      double sum = 0;
      double squares = 0;
      for (int row = 0; row < rows; row++) {
        double value = samples[row * signals + s] - samples[s];
        sum += value;
        squares += value * value;
      }
      double unit = tables.signals().get(s).unit();
      weight[s] = 1 / Math.max(squares / rows - sum / rows * (sum / rows), unit * unit);
    }
    reach = 0;
    for (int row = 1; row < rows; row++) {
      reach = Math.max(reach, gap(samples, (row - 1) * signals, row));
    }
    found = 0;
    visited = 2 * rows;
  }

  /** The row that the last search found. */
  int found() {
    return found;
  }

  /** The work of the last search, or of {@link #complete}. */
  int cost() {
    return 3 * signals * visited;
  }

  /**
   * The squared distance from the curve through the rows, or any that is not above {@code enough}.
   * The search begins {@code since} rows after its last find, so following the curve costs little.
   */
  double squaredDistance(double[] state, int since, double enough) {
    double best = Double.POSITIVE_INFINITY;
    int row = found + since - 1;
    for (visited = 0; visited < rows && best > enough; visited++, row++) {
      row = row < 1 || row > rows - 2 ? 1 : row;
      double distance = gap(state, 0, row);
      distance = distance < reach ? fromCurve(state, row) : distance;
      if (distance < best) {
        best = distance;
        found = row;
      }
    }
    return best;
  }

  /** The squared distance from the nearest row that has {@code following} more after it. */
  double squaredGap(double[] state, int following) {
    double best = Double.POSITIVE_INFINITY;
    for (visited = 0; visited < rows - following; visited++) {
      double distance = gap(state, 0, visited);
      if (distance < best) {
        best = distance;
        found = visited;
      }
    }
    return best;
  }

  private double gap(double[] state, int at, int row) {
    double sum = 0;
    for (int s = 0; s < signals; s++) {
      double error = state[at + s] - samples[row * signals + s];
      sum += weight[s] * error * error;
    }
    return sum;
  }

  /** From the parabola through a row and its neighbours. */
  private double fromCurve(double[] state, int row) {
    double along = 0;
    double speed = 0;
    for (int s = 0; s < signals; s++) {
      double tangent = 0.5 * (get(row + 1, s) - get(row - 1, s));
      along += weight[s] * tangent * (state[s] - get(row, s));
      speed += weight[s] * tangent * tangent;
    }
    double lead = PlannedTrajectory.lead(along, speed, 1);
    double sum = 0;
    for (int s = 0; s < signals; s++) {
      double tangent = 0.5 * (get(row + 1, s) - get(row - 1, s));
      double bend = get(row + 1, s) - get(row, s) - tangent;
      double error = state[s] - (get(row, s) + lead * (tangent + lead * bend));
      sum += weight[s] * error * error;
    }
    return sum;
  }
}
