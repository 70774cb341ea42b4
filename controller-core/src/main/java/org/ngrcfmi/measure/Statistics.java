package org.ngrcfmi.measure;

/** The moments and the line fit that the measures share. */
final class Statistics {
  private Statistics() {}

  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  static double variance(double[] values) {
    double mean = mean(values);
    double sum = 0;
    for (double value : values) {
      sum += (value - mean) * (value - mean);
    }
    return sum / values.length;
  }

  /** The least-squares slope of evenly spaced values, per index. */
  static double slope(double[] values) {
    double count = values.length;
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += (i - (count - 1) / 2) * values[i];
    }
    return 12 * sum / (count * (count * count - 1));
  }
}
