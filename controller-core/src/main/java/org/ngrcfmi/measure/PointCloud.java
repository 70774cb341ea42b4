package org.ngrcfmi.measure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;

/** Points stored one coordinate after another, so that distances to many of them vectorise. */
final class PointCloud {
  private final double[][] coordinates;
  private final int[] rows;
  private final double[] axis;

  private PointCloud(double[][] coordinates, int[] rows, int axis) {
    this.coordinates = coordinates;
    this.rows = rows;
    this.axis = coordinates[axis];
  }

  /** The states in their own order. */
  static PointCloud of(Series states) {
    if (states.columns() == 0 || !states.isFinite()) {
      throw new InvalidInputException("a measure needs at least one signal, and finite values");
    }
    double[][] coordinates = new double[states.columns()][];
    Arrays.setAll(coordinates, states::column);
    return new PointCloud(coordinates, IntStream.range(0, states.rows()).toArray(), 0);
  }

  /** The same points, sorted along the coordinate of largest variance, which becomes the axis. */
  PointCloud sorted() {
    int widest =
        IntStream.range(0, coordinates.length)
            .boxed()
            .max(Comparator.comparingDouble(c -> Statistics.variance(coordinates[c])))
            .orElseThrow();
    int[] order =
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> coordinates[widest][i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[][] moved = new double[coordinates.length][];
    Arrays.setAll(moved, c -> Arrays.stream(order).mapToDouble(i -> coordinates[c][i]).toArray());
    return new PointCloud(moved, order, widest);
  }

  int size() {
    return rows.length;
  }

  /** The row of the series that a point came from. */
  int row(int point) {
    return rows[point];
  }

  /** How far apart two points are along the axis: a lower bound of their distance. */
  double gap(int a, int b) {
    return Math.abs(axis[a] - axis[b]);
  }

  double squaredDistance(int a, int b) {
    double sum = 0;
    for (double[] coordinate : coordinates) {
      double difference = coordinate[a] - coordinate[b];
      sum += difference * difference;
    }
    return sum;
  }

  /**
   * Sets {@code result[i]} to the squared distance from {@code point} to i, for i in [from, to).
   */
  void squaredDistances(int point, int from, int to, double[] result) {
    Arrays.fill(result, from, to, 0);
    for (double[] coordinate : coordinates) {
      double own = coordinate[point];
      for (int i = from; i < to; i++) {
        double difference = coordinate[i] - own;
        result[i] += difference * difference;
      }
    }
  }
}
