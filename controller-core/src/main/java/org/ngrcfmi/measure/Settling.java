package org.ngrcfmi.measure;

import org.ngrcfmi.data.Series;

/**
 * How a run approached an attractor. The run's last fifth is its hold.
 *
 * @param seconds from the first sample to the last one that was too far from the attractor
 * @param arrived whether the run was near enough during the hold
 * @param holdDistance the root-mean-square distance during the hold
 */
public record Settling(double seconds, boolean arrived, double holdDistance) {
  private static final int HOLD_PROBES = 256;
  private static final int NOISE_PROBES = 50;
  private static final int NOISE_STRIDE = 4;

  /** For clean runs: arrival means that no sample of the hold is beyond {@code tolerance}. */
  public static Settling of(Series states, double step, Attractor target, double tolerance) {
    int row = states.rows() - 1;
    while (row >= 0 && target.isWithin(tolerance, states, row)) {
      row--;
    }
    return new Settling(
        Math.max(0, row) * step, row < holdStart(states), holdDistance(states, target));
  }

  /**
   * For runs shaken by noise: distances count as their root mean square, over every fourth of the
   * next 200 samples for the settling time and over the whole hold for arrival, against twice the
   * tolerance.
   */
  public static Settling underNoise(
      Series states, double step, Attractor target, double cleanTolerance) {
    double tolerance = 2 * cleanTolerance;
    double[] squares = new double[NOISE_PROBES];
    double sum = 0;
    int row = states.rows() - 1;
    for (; row >= 0; row -= NOISE_STRIDE) {
      double distance = target.distance(states, row);
      int slot = row / NOISE_STRIDE % NOISE_PROBES;
      sum += distance * distance - squares[slot];
      squares[slot] = distance * distance;
      if (sum > NOISE_PROBES * tolerance * tolerance) {
        break;
      }
    }
    double hold = holdDistance(states, target);
    return new Settling(Math.max(0, row) * step, hold < tolerance, hold);
  }

  /** The first row of the hold. */
  public static int holdStart(Series states) {
    return states.rows() * 4 / 5;
  }

  private static double holdDistance(Series states, Attractor target) {
    int stride = Math.max(1, (states.rows() - holdStart(states)) / HOLD_PROBES);
    double sum = 0;
    int count = 0;
    for (int row = holdStart(states); row < states.rows(); row += stride, count++) {
      double distance = target.distance(states, row);
      sum += distance * distance;
    }
    return Math.sqrt(sum / count);
  }
}
