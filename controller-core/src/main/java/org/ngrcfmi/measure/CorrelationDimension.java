package org.ngrcfmi.measure;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/**
 * The Grassberger–Procaccia dimension: the slope of ln C(r) against ln r, where C(r) is the share
 * of all ordered pairs of states, each state with itself included, that are closer than r.
 *
 * @param minRadius the smallest r, in the signals' own units
 * @param maxRadius the largest r
 * @param radii how many values of r, evenly spaced in ln r
 */
public record CorrelationDimension(double minRadius, double maxRadius, int radii) {
  /**
   * The radii that suit the Lorenz system near ρ = 100.
   *
   * @deprecated use {@link #scaledTo}, or {@link #between} with radii that suit the plant
   */
  @Deprecated public static final CorrelationDimension LORENZ = between(1.5, 5);

  public CorrelationDimension {
    if (!(minRadius > 0 && maxRadius > minRadius && Double.isFinite(maxRadius))) {
      throw new InvalidInputException(
          "radii must be positive and rise, not go from " + minRadius + " to " + maxRadius);
    }
    if (radii < 2 || radii > 100) {
      throw new InvalidInputException("the number of radii must be from 2 to 100, not " + radii);
    }
  }

  /** Ten radii in the given range. */
  public static CorrelationDimension between(double minRadius, double maxRadius) {
    return new CorrelationDimension(minRadius, maxRadius, 10);
  }

  /** Radii for any plant: 4% to 13% of the RMS distance of a run's states from their mean. */
  public static CorrelationDimension scaledTo(Series attractor) {
    double size =
        Math.sqrt(
            Spread.ofColumns(List.of(attractor)).stream()
                .mapToDouble(spread -> spread.deviation() * spread.deviation())
                .sum());
    if (!(size > 0)) {
      throw new InvalidInputException("a run that stands still has no correlation dimension");
    }
    return between(0.04 * size, 0.13 * size);
  }

  /** The dimension of all of {@code states}. */
  public double of(Series states) {
    requireRows(states, 2);
    PointCloud points = PointCloud.of(states).sorted();
    double[] limits = squaredRadii();
    double[] distances = new double[points.size()];
    long[] pairs = new long[radii];
    int first = 0;
    for (int point = 1; point < points.size(); point++) {
      while (points.gap(first, point) > maxRadius) {
        first++;
      }
      points.squaredDistances(point, first, point, distances);
      for (int other = first; other < point; other++) {
        if (distances[other] < limits[radii - 1]) {
          pairs[shell(distances[other], limits)]++;
        }
      }
    }
    return slope(pairs, points.size(), new double[radii]);
  }

  /**
   * The dimension of every run of {@code window} consecutive states; value i is for the window that
   * starts at row i. Each pair is measured once, and is booked to its older state so that it leaves
   * the count when that state leaves the window.
   */
  public double[] running(Series states, int window) {
    if (window < 2) {
      throw new InvalidInputException("the window must hold 2 samples or more, not " + window);
    }
    requireRows(states, window);
    PointCloud points = PointCloud.of(states);
    double[] limits = squaredRadii();
    double[] distances = new double[points.size()];
    double[] scratch = new double[radii];
    long[] pairs = new long[radii];
    int[][] booked = new int[window][radii];
    double[] result = new double[points.size() - window + 1];
    for (int point = 0; point < points.size(); point++) {
      int[] leaving = booked[point % window];
      for (int shell = 0; shell < radii; shell++) {
        pairs[shell] -= leaving[shell];
        leaving[shell] = 0;
      }
      int first = Math.max(0, point - window + 1);
      points.squaredDistances(point, first, point, distances);
      for (int other = first; other < point; other++) {
        if (distances[other] < limits[radii - 1]) {
          int shell = shell(distances[other], limits);
          pairs[shell]++;
          booked[other % window][shell]++;
        }
      }
      if (point + 1 >= window) {
        result[first] = slope(pairs, window, scratch);
      }
    }
    return result;
  }

  private static void requireRows(Series states, int rows) {
    if (states.rows() < rows) {
      throw new InvalidInputException(
          "the correlation dimension needs " + rows + " samples or more, not " + states.rows());
    }
  }

  private double logSpacing() {
    return StrictMath.log(maxRadius / minRadius) / (radii - 1);
  }

  private double[] squaredRadii() {
    double[] limits = new double[radii];
    Arrays.setAll(limits, i -> minRadius * minRadius * StrictMath.exp(2 * i * logSpacing()));
    return limits;
  }

  /** The first radius that holds a pair which the last radius is known to hold. */
  private static int shell(double squaredDistance, double[] limits) {
    int shell = limits.length - 1;
    while (shell > 0 && squaredDistance < limits[shell - 1]) {
      shell--;
    }
    return shell;
  }

  private double slope(long[] pairsByShell, int states, double[] logSums) {
    long ordered = states;
    for (int shell = 0; shell < radii; shell++) {
      ordered += 2 * pairsByShell[shell];
      logSums[shell] = Math.log((double) ordered);
    }
    return Statistics.slope(logSums) / logSpacing();
  }
}
