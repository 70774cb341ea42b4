package org.ngrcfmi.app.study;

import java.util.Arrays;
import org.ngrcfmi.app.transition.trial.Share;

/** A value with an interval around it. All three are NaN where there is nothing to estimate. */
record Estimate(double value, double low, double high) {
  static final Estimate NONE = exactly(Double.NaN);

  static Estimate exactly(double value) {
    return new Estimate(value, value, value);
  }

  /** A share with its 95% Wilson interval. */
  static Estimate share(int count, int of) {
    if (of == 0) {
      return NONE;
    }
    Share share = Share.of(count, of);
    return new Estimate(share.value(), share.low(), share.high());
  }

  /** The median with the quartiles. */
  static Estimate median(double[] values) {
    if (values.length == 0) {
      return NONE;
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return new Estimate(quantile(sorted, 0.5), quantile(sorted, 0.25), quantile(sorted, 0.75));
  }

  private static double quantile(double[] sorted, double share) {
    double position = share * (sorted.length - 1);
    double below = sorted[(int) position];
    double above = sorted[(int) Math.ceil(position)];
    return below == above ? below : below + (position - (int) position) * (above - below);
  }
}
