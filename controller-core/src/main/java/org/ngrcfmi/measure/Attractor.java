package org.ngrcfmi.measure;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/**
 * The set that settled runs trace out, and distances from it. A distance is Euclidean after each
 * signal is divided by its deviation on the attractor.
 */
public final class Attractor {
  /** The curve between samples is filled in at this spacing, so that gaps do not count. */
  private static final double RESOLUTION = 0.005;

  private static final int MAX_POINTS = 400_000;

  /** A signal that hardly moves on the attractor is scaled by this share of its usual deviation. */
  private static final double SCALE_FLOOR = 0.25;

  private final double[] scale;
  private final PointTree tree;

  /**
   * Traces an attractor.
   *
   * @param runs settled runs on it
   * @param usual how each signal spreads elsewhere, such as in training; it scales a fixed point
   */
  public Attractor(List<Series> runs, List<Spread> usual) {
    List<Spread> own = Spread.ofColumns(runs);
    scale = new double[own.size()];
    Arrays.setAll(
        scale, i -> Math.max(own.get(i).deviation(), SCALE_FLOOR * usual.get(i).deviation()));
    int samples = runs.stream().mapToInt(Series::rows).sum();
    var points = new Series.Builder(scale.length, samples);
    var cells = new VisitedCells(RESOLUTION);
    Consumer<double[]> keepIfNew =
        point -> {
          if (cells.visit(point)) {
            points.add(point);
          }
        };
    for (Series run : runs) {
      double[][] scaled = new double[run.rows()][];
      Arrays.setAll(scaled, row -> scaled(run, row));
      for (int row = 0; row < scaled.length; row++) {
        trace(scaled, row, Math.max(1, MAX_POINTS / samples), keepIfNew);
      }
    }
    tree = new PointTree(points.build().flat(), scale.length);
  }

  /** The unit of distance for a signal. */
  public double scale(int signal) {
    return scale[signal];
  }

  public double distance(Series states, int row) {
    return Math.sqrt(tree.squaredDistance(scaled(states, row)));
  }

  /** Much faster than {@link #distance} for a state that is near. */
  public boolean isWithin(double tolerance, Series states, int row) {
    return tree.hasPointWithin(tolerance, scaled(states, row));
  }

  private double[] scaled(Series states, int row) {
    double[] point = states.row(row);
    for (int i = 0; i < point.length; i++) {
      point[i] /= scale[i];
    }
    return point;
  }

  /** Hands over a sample, and points on the cubic through it and its neighbours up to the next. */
  private static void trace(double[][] run, int row, int maxParts, Consumer<double[]> points) {
    double[] b = run[row];
    points.accept(b);
    if (row == 0 || row + 2 >= run.length) {
      return;
    }
    double[] a = run[row - 1];
    double[] c = run[row + 1];
    double[] d = run[row + 2];
    double squaredLength = 0;
    for (int i = 0; i < b.length; i++) {
      squaredLength += (c[i] - b[i]) * (c[i] - b[i]);
    }
    int parts = (int) Math.min(maxParts, Math.ceil(Math.sqrt(squaredLength) / RESOLUTION));
    double[] point = new double[b.length];
    for (int part = 1; part < parts; part++) {
      double t = (double) part / parts;
      for (int i = 0; i < point.length; i++) {
        point[i] =
            t * (t - 1) * ((t + 1) * d[i] - (t - 2) * a[i]) / 6
                + (t + 1) * (t - 2) * ((t - 1) * b[i] - t * c[i]) / 2;
      }
      points.accept(point);
    }
  }
}
