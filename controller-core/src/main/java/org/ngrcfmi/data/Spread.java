package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.List;

/** Where one variable's samples lie: their mean, standard deviation and range. */
public record Spread(double mean, double deviation, double min, double max) {

  /** One spread per column, over the rows of all {@code parts}. */
  public static List<Spread> ofColumns(List<Series> parts) {
    List<Spread> result = new ArrayList<>();
    for (int column = 0; column < parts.get(0).columns(); column++) {
      result.add(ofColumn(parts, column));
    }
    return List.copyOf(result);
  }

  private static Spread ofColumn(List<Series> parts, int column) {
    long count = 0;
    double sum = 0;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (Series part : parts) {
      count += part.rows();
      for (int row = 0; row < part.rows(); row++) {
        double value = part.get(row, column);
        sum += value;
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
    }
    double mean = min == max ? min : sum / (double) count;
    double squares = 0;
    for (Series part : parts) {
      for (int row = 0; row < part.rows(); row++) {
        double difference = part.get(row, column) - mean;
        squares += difference * difference;
      }
    }
    return new Spread(mean, Math.sqrt(squares / (double) count), min, max);
  }

  /** How far a value lies outside the range, in widths of it; 0 inside. */
  public double widthsOutside(double value) {
    return Math.max(0, Math.max(min - value, value - max)) / width();
  }

  public double width() {
    return max - min;
  }

  /**
   * Internal: whether a range goes over a twentieth of the width beyond the data, which is as far
   * as a twin of them is taken to hold.
   */
  public boolean isExceededBy(double low, double high) {
    return Math.max(widthsOutside(low), widthsOutside(high)) > 0.05;
  }
}
