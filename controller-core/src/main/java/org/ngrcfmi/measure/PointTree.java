package org.ngrcfmi.measure;

/**
 * A k-d tree for nearest-point queries, stored without pointers: the middle point of each range
 * splits it along the axis that its depth selects.
 */
final class PointTree {
  private final int dimension;
  private final int count;
  private final double[] coordinates;

  /** Takes over and reorders {@code coordinates}, which holds one point after the other. */
  PointTree(double[] coordinates, int dimension) {
    this.coordinates = coordinates;
    this.dimension = dimension;
    count = coordinates.length / dimension;
    arrange(0, count, 0);
  }

  double squaredDistance(double[] query) {
    return search(query, 0, count, 0, Double.POSITIVE_INFINITY, 0);
  }

  /** Stops at the first point that is near enough, and never looks beyond the radius. */
  boolean hasPointWithin(double radius, double[] query) {
    double squared = radius * radius;
    return search(query, 0, count, 0, Math.nextUp(squared), squared) <= squared;
  }

  private void arrange(int from, int to, int axis) {
    if (to - from > 1) {
      int middle = (from + to) >>> 1;
      select(from, to - 1, middle, axis);
      arrange(from, middle, (axis + 1) % dimension);
      arrange(middle + 1, to, (axis + 1) % dimension);
    }
  }

  /** Hoare's selection: no point before {@code rank} is greater than it, and none after is less. */
  private void select(int first, int last, int rank, int axis) {
    while (first < last) {
      double pivot = coordinates[rank * dimension + axis];
      int low = first;
      int high = last;
      while (low <= high) {
        while (coordinates[low * dimension + axis] < pivot) {
          low++;
        }
        while (coordinates[high * dimension + axis] > pivot) {
          high--;
        }
        if (low <= high) {
          swap(low++, high--);
        }
      }
      first = high < rank ? low : first;
      last = rank < low ? high : last;
    }
  }

  private void swap(int a, int b) {
    for (int i = 0; i < dimension; i++) {
      double kept = coordinates[a * dimension + i];
      coordinates[a * dimension + i] = coordinates[b * dimension + i];
      coordinates[b * dimension + i] = kept;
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
