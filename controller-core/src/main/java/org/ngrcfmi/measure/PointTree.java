package org.ngrcfmi.measure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A k-d tree for nearest-point queries, stored without pointers: the middle point of each range
 * splits it along the axis that its depth selects.
 */
final class PointTree {
  private final int dimension;
  private final int count;
  private final double[] coordinates;

  PointTree(List<double[]> points) {
    double[][] ordered = points.toArray(double[][]::new);
    count = ordered.length;
    dimension = ordered[0].length;
    arrange(ordered, 0, count, 0);
    coordinates = new double[count * dimension];
    for (int i = 0; i < count; i++) {
      System.arraycopy(ordered[i], 0, coordinates, i * dimension, dimension);
    }
  }

  /** The squared distance to the nearest point, or to any within {@code enough}, also squared. */
  double squaredDistance(double[] query, double enough) {
    return search(query, 0, count, 0, Double.POSITIVE_INFINITY, enough);
  }

  private void arrange(double[][] points, int from, int to, int axis) {
    if (to - from > 1) {
      Arrays.sort(points, from, to, Comparator.comparingDouble(point -> point[axis]));
      int middle = (from + to) >>> 1;
      arrange(points, from, middle, (axis + 1) % dimension);
      arrange(points, middle + 1, to, (axis + 1) % dimension);
    }
  }

  private double search(double[] query, int from, int to, int axis, double bound, double enough) {
    if (from >= to || bound <= enough) {
      return bound;
    }
    int middle = (from + to) >>> 1;
    double here = 0;
    for (int i = 0; i < dimension; i++) {
      double difference = query[i] - coordinates[middle * dimension + i];
      here += difference * difference;
    }
    double best = here < bound ? here : bound;
    double side = query[axis] - coordinates[middle * dimension + axis];
    int next = axis + 1 == dimension ? 0 : axis + 1;
    boolean left = side < 0;
    best = search(query, left ? from : middle + 1, left ? middle : to, next, best, enough);
    if (side * side < best) {
      best = search(query, left ? middle + 1 : from, left ? to : middle, next, best, enough);
    }
    return best;
  }
}
