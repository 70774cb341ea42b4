package org.ngrcfmi.twin.internal;

/**
 * Arithmetic on arrays with a lane per state. Each loop is short enough for the JIT to vectorise
 * wherever it is compiled; a longer one would run five times as slowly.
 */
final class LaneLoops {
  /** The features that one pass adds to two sums. */
  static final int TERMS = 3;

  private final int lanes;

  LaneLoops(int lanes) {
    this.lanes = lanes;
  }

  /** With its 16-byte header each array fills whole cache lines, so that all are aligned alike. */
  double[][] newArrays(int count) {
    return new double[count][(lanes + 1) / 8 * 8 + 6];
  }

  void scale(double[] result, double[] values, double centre, double factor) {
    for (int i = 0; i < lanes; i++) {
      result[i] = (values[i] - centre) * factor;
    }
  }

  void add(double[] result, double[] a, double[] b) {
    for (int i = 0; i < lanes; i++) {
      result[i] = a[i] + b[i];
    }
  }

  void multiply(double[] result, double[] a, double[] b) {
    for (int i = 0; i < lanes; i++) {
      result[i] = a[i] * b[i];
    }
  }

  void shiftAndSquare(double[] shifted, double[] square, double[] a, double[] b, double[] shift) {
    for (int i = 0; i < lanes; i++) {
      double value = a[i] * b[i] + shift[i];
      shifted[i] = value;
      square[i] = value * value;
    }
  }

  /** Adds the features from {@code f} on to the sums {@code signal} and {@code signal + 1}. */
  void addTerms(double[][] sums, int signal, double[][] weights, double[][] features, int f) {
    double[] first = sums[signal];
    double[] second = sums[signal + 1];
    double[] a = features[f];
    double[] b = features[f + 1];
    double[] c = features[f + 2];
    double va = weights[signal][f];
    double vb = weights[signal][f + 1];
    double vc = weights[signal][f + 2];
    double wa = weights[signal + 1][f];
    double wb = weights[signal + 1][f + 1];
    double wc = weights[signal + 1][f + 2];
    for (int i = 0; i < lanes; i++) {
      double x = first[i] + va * a[i] + vb * b[i] + vc * c[i];
      double y = second[i] + wa * a[i] + wb * b[i] + wc * c[i];
      first[i] = x;
      second[i] = y;
    }
  }
}
