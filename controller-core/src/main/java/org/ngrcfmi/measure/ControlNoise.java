package org.ngrcfmi.measure;

import java.util.Arrays;
import org.ngrcfmi.data.InvalidInputException;

/** The noise that control leaves on a signal: its difference from the reference. */
public final class ControlNoise {
  private ControlNoise() {}

  /** The standard deviation of the tracking error. */
  public static double deviation(double[] reference, double[] signal) {
    return Math.sqrt(errorVariance(reference, signal));
  }

  /** ScNR: the reference's variance over the tracking error's, in dB; infinite without error. */
  public static double scnr(double[] reference, double[] signal) {
    return 10 * Math.log10(Statistics.variance(reference) / errorVariance(reference, signal));
  }

  private static double errorVariance(double[] reference, double[] signal) {
    if (reference.length != signal.length || signal.length < 2) {
      throw new InvalidInputException(
          "control noise needs two signals of one length, at least 2, not %s and %s"
              .formatted(reference.length, signal.length));
    }
    double[] error = new double[signal.length];
    Arrays.setAll(error, i -> signal[i] - reference[i]);
    return Statistics.variance(error);
  }
}
