package org.ngrcfmi.measure;

/**
 * A k-d tree for nearest-point queries, stored without pointers: the middle point of each range
 * splits it along the axis that its depth selects.
 */
final class PointTree {
  private static final int WITNESS_BITS = 16;

  private final int dimension;
  private final int count;
  private final double[] coordinates;

  /** Threads may race here: whatever index is read, its distance is checked. */
  private final int[] witnesses = new int[1 << WITNESS_BITS];

  /** Takes over and reorders {@code coordinates}, which holds one point after the other. */
  PointTree(double[] coordinates, int dimension) {
    this.coordinates = coordinates;
    this.dimension = dimension;
    count = coordinates.length / dimension;
    arrange(0, count, 0);
  }

  double squaredDistance(double[] query) {
    return nearest(query, 0, count, 0, Double.POSITIVE_INFINITY);
  }

  /**
   * A run on an attractor passes the same places again and again, so the point that answered the
   * last query in the same small cell is tried before the tree is searched.
   */
  boolean hasPointWithin(double radius, double[] query) {
    double squared = radius * radius;
    int slot = slot(query, 2 / radius);
    if (squaredDistance(query, witnesses[slot]) <= squared) {
      return true;
    }
    int found = anyWithin(query, 0, count, 0, squared);
    if (found >= 0) {
      witnesses[slot] = found;
    }
    return found >= 0;
  }

  private static int slot(double[] query, double cellsPerUnit) {
    long hash = 0;
    for (double coordinate : query) {
      hash = (hash + (long) (coordinate * cellsPerUnit)) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash >>> (Long.SIZE - WITNESS_BITS));
  }

  private double squaredDistance(double[] query, int point) {
    double sum = 0;
    for (int i = 0; i < dimension; i++) {
      double difference = query[i] - coordinates[point * dimension + i];
      sum += difference * difference;
    }
    return sum;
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

  private double nearest(double[] query, int from, int to, int axis, double bound) {
    if (from >= to) {
      return bound;
    }
    int middle = (from + to) >>> 1;
    double here = squaredDistance(query, middle);
    double best = here < bound ? here : bound;
    double side = query[axis] - coordinates[middle * dimension + axis];
    int next = axis + 1 == dimension ? 0 : axis + 1;
    boolean left = side < 0;
    best = nearest(query, left ? from : middle + 1, left ? middle : to, next, best);
    if (side * side < best) {
      best = nearest(query, left ? middle + 1 : from, left ? to : middle, next, best);
    }
    return best;
  }

  /** The first point found within the squared radius, or -1. */
  private int anyWithin(double[] query, int from, int to, int axis, double squared) {
    if (from >= to) {
      return -1;
    }
    int middle = (from + to) >>> 1;
    double side = query[axis] - coordinates[middle * dimension + axis];
    int next = axis + 1 == dimension ? 0 : axis + 1;
    boolean left = side < 0;
    int found = anyWithin(query, left ? from : middle + 1, left ? middle : to, next, squared);
    if (found >= 0 || !(side * side <= squared)) {
      return found;
    }
    return squaredDistance(query, middle) <= squared
        ? middle
        : anyWithin(query, left ? middle + 1 : from, left ? to : middle, next, squared);
  }
}
