package org.ngrcfmi.measure;

import java.util.Arrays;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;

/**
 * Rosenstein's estimate of the largest Lyapunov exponent: pair each state with its nearest
 * neighbour, follow both, and fit a line to the mean logarithm of their distance. The estimate
 * depends on the settings, so compare only values found with the same ones.
 *
 * @param separation neighbours must be more than this many samples apart; about one mean period
 * @param fitFrom the first number of steps ahead that enters the fit
 * @param horizon pairs are followed for this many samples, their start included
 */
public record Rosenstein(int separation, int fitFrom, int horizon) {
  public Rosenstein {
    if (separation < 0 || fitFrom < 0 || horizon - fitFrom < 2) {
      throw new InvalidInputException(
          "Rosenstein's method needs a separation and a fit start of 0 or more, and a horizon at"
              + " least 2 samples after the fit's start");
    }
  }

  /** Delay vectors of one signal, for plants whose state is not measured whole. */
  public static Series embed(double[] signal, int dimension, int lag) {
    long rows = signal.length - (dimension - 1L) * lag;
    if (dimension < 1 || lag < 1 || rows < 1) {
      throw new InvalidInputException(
          "%s samples cannot be embedded in %s dimensions at a lag of %s"
              .formatted(signal.length, dimension, lag));
    }
    var vectors = new Series.Builder(dimension, (int) rows);
    double[] vector = new double[dimension];
    for (int row = 0; row < rows; row++) {
      for (int d = 0; d < dimension; d++) {
        vector[d] = signal[row + d * lag];
      }
      vectors.add(vector);
    }
    return vectors.build();
  }

  /** The exponent per second; NaN if the states repeat exactly, so that no pair is ever apart. */
  public double exponent(Series states, double step) {
    long needed = horizon + 2L * separation + 1;
    if (states.rows() < needed) {
      throw new InvalidInputException(
          "Rosenstein's method needs " + needed + " samples or more, not " + states.rows());
    }
    PointCloud points = PointCloud.of(states);
    int[] neighbours = neighbours(states.slice(0, states.rows() - horizon + 1));
    double[] divergence = new double[horizon - fitFrom];
    Arrays.setAll(divergence, i -> meanLogDistance(points, neighbours, fitFrom + i));
    return Statistics.slope(divergence) / step;
  }

  /**
   * Multiplies distances and takes a logarithm only when the product nears the end of its range.
   */
  private static double meanLogDistance(PointCloud points, int[] neighbours, int ahead) {
    double sum = 0;
    double product = 1;
    int count = 0;
    for (int row = 0; row < neighbours.length; row++) {
      double squared = points.squaredDistance(row + ahead, neighbours[row] + ahead);
      if (squared > 0) {
        count++;
        product *= squared;
        if (product < 1e-100 || product > 1e100) {
          sum += Math.log(product);
          product = 1;
        }
      }
    }
    return (sum + Math.log(product)) / (2.0 * count);
  }

  /** Searches outwards along the sorted axis until the gap alone exceeds the best distance. */
  private int[] neighbours(Series starts) {
    PointCloud sorted = PointCloud.of(starts).sorted();
    int[] neighbours = new int[sorted.size()];
    for (int point = 0; point < sorted.size(); point++) {
      int row = sorted.row(point);
      double best = Double.POSITIVE_INFINITY;
      for (int way = -1; way <= 1; way += 2) {
        for (int other = point + way; other >= 0 && other < sorted.size(); other += way) {
          double gap = sorted.gap(point, other);
          if (gap * gap >= best) {
            break;
          }
          double distance = sorted.squaredDistance(point, other);
          if (distance < best && Math.abs(sorted.row(other) - row) > separation) {
            best = distance;
            neighbours[row] = sorted.row(other);
          }
        }
      }
    }
    return neighbours;
  }
}
