package org.ngrcfmi.measure;

import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;

/**
 * The Shannon entropy of a signal's short-time spectrum. It is constant while the motion is
 * periodic, so its changes mark a transient between two periodic regimes.
 *
 * @param window samples in each Hann window
 * @param hop samples from one window to the next
 * @param lowHz the lowest frequency counted
 * @param highHz the highest frequency counted
 * @param threshold the change from one window to the next, in nats, that marks a transient
 */
public record SpectralEntropy(int window, int hop, double lowHz, double highHz, double threshold) {
  /** The settings of Köglmayr, Haluszczynski and Räth for the power system. */
  public static final SpectralEntropy PAPER = new SpectralEntropy(2000, 50, 0.1, 2, 0.01);

  /** Keeps a band edge that falls on a bin inside the band, whichever way it was rounded. */
  private static final double EDGE_SLACK = 1e-9;

  public SpectralEntropy {
    if (window < 4 || hop < 1 || !(lowHz >= 0) || !(highHz > lowHz) || !(threshold > 0)) {
      throw new InvalidInputException(
          "spectral entropy needs a window of 4 samples or more, a positive hop and threshold, and"
              + " a band that rises from 0 Hz or above");
    }
  }

  /** The entropy in nats of every whole window; window i starts at sample {@code i * hop}. */
  public double[] trace(double[] signal, double step) {
    int first = (int) Math.ceil(lowHz * window * step - EDGE_SLACK);
    int last = Math.min(window / 2, (int) (highHz * window * step + EDGE_SLACK));
    if (last <= first) {
      throw new InvalidInputException(
          "the band from %s to %s Hz holds fewer than two frequencies at a step of %s s"
              .formatted(Numbers.plain(lowHz), Numbers.plain(highHz), Numbers.plain(step)));
    }
    if (signal.length < window) {
      return new double[0];
    }
    var transform = new HannTransform(window);
    double[] entropy = new double[(signal.length - window) / hop + 1];
    for (int frame = 0; frame < entropy.length; frame++) {
      transform.transform(signal, frame * hop, 0);
      entropy[frame] = entropy(transform, first, last);
    }
    return entropy;
  }

  /**
   * Seconds from the first rise above the threshold to the last change of that size, less the
   * window's length, and at least 0. The signal should hold more than one window before the
   * transient and after it.
   */
  public double transientSeconds(double[] signal, double step) {
    double[] entropy = trace(signal, step);
    if (entropy.length < 2) {
      throw new InvalidInputException(
          "spectral entropy needs %s samples or more, not %s"
              .formatted(window + hop, signal.length));
    }
    int firstRise = -1;
    int lastChange = -1;
    for (int frame = 1; frame < entropy.length; frame++) {
      double change = entropy[frame] - entropy[frame - 1];
      if (firstRise < 0 && change > threshold) {
        firstRise = frame;
      }
      if (Math.abs(change) > threshold) {
        lastChange = frame;
      }
    }
    return firstRise < 0 ? 0 : Math.max(0, (lastChange - firstRise) * hop - window) * step;
  }

  /** With S the sum of the powers P, −Σ (P/S) ln(P/S) = ln S − (Σ P ln P) / S. */
  private static double entropy(HannTransform transform, int first, int last) {
    double total = 0;
    double weighted = 0;
    for (int bin = first; bin <= last; bin++) {
      double power = transform.power(bin);
      if (power > 0) {
        total += power;
        weighted += power * Math.log(power);
      }
    }
    return total > 0 ? Math.log(total) - weighted / total : 0;
  }
}
