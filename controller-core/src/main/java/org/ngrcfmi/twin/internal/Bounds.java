package org.ngrcfmi.twin.internal;

import java.util.List;
import org.ngrcfmi.data.Spread;

/** The values of each signal beyond which a free run has diverged. */
public final class Bounds {
  /** The bounds lie this many training ranges outside that range. */
  private static final double RANGES = 20;

  private final double[] low;
  private final double[] high;

  public Bounds(List<Spread> seen) {
    low = new double[seen.size()];
    high = new double[seen.size()];
    for (int signal = 0; signal < low.length; signal++) {
      Spread spread = seen.get(signal);
      low[signal] = spread.min() - RANGES * spread.width();
      high[signal] = spread.max() + RANGES * spread.width();
    }
  }

  /** Whether the signals at the start of {@code sample} are all within their bounds. */
  public boolean contain(double[] sample) {
    for (int signal = 0; signal < low.length; signal++) {
      if (!(sample[signal] >= low[signal] && sample[signal] <= high[signal])) {
        return false;
      }
    }
    return true;
  }

  public double low(int signal) {
    return low[signal];
  }

  public double high(int signal) {
    return high[signal];
  }
}
