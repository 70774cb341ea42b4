package org.ngrcfmi.control.internal.estimator;

/** The steps that both Kalman filters share. A covariance is stored row after row. */
final class Kalman {
  private Kalman() {}

  /**
   * Takes in a measurement of one element. Sensors come one at a time, which needs no inverse.
   *
   * @param column scratch for {@code size} numbers
   */
  static void correct(
      int size,
      double[] estimate,
      double[] covariance,
      int index,
      double measured,
      double variance,
      double[] column) {
    System.arraycopy(covariance, index * size, column, 0, size);
    double total = column[index] + variance;
    double innovation = measured - estimate[index];
    for (int i = 0; i < size; i++) {
      double gain = column[i] / total;
      estimate[i] += gain * innovation;
      for (int j = 0; j < size; j++) {
        covariance[i * size + j] -= gain * column[j];
      }
    }
  }

  /** Measurements do not damp an asymmetry from rounding, so it must not be left to grow. */
  static void symmetrise(int size, double[] covariance) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        covariance[j * size + i] = covariance[i * size + j];
      }
    }
  }
}
