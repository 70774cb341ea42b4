package org.ngrcfmi.twin;

import java.util.List;
import org.ngrcfmi.data.Spread;

/** The values of each signal beyond which a free run has diverged. */
final class Bounds {
  /** The bounds lie this many training ranges outside that range. */
  private static final double RANGES = 20;

  private final double[] low;
  private final double[] high;

  Bounds(List<Spread> seen) {
    low = new double[seen.size()];
    high = new double[seen.size()];
    for (int signal = 0; signal < low.length; signal++) {
      Spread spread = seen.get(signal);
      low[signal] = spread.min() - RANGES * spread.width();
      high[signal] = spread.max() + RANGES * spread.width();
    }
  }

  /** Whether the signals at the start of {@code sample} are all within their bounds. */
  boolean contain(double[] sample) {
    for (int signal = 0; signal < low.length; signal++) {
      if (!(sample[signal] >= low[signal] && sample[signal] <= high[signal])) {
        return false;
      }
    }
    return true;
  }

  double low(int signal) {
    return low[signal];
  }

  double high(int signal) {
    return high[signal];
  }
}
