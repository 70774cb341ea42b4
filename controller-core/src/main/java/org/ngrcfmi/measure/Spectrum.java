package org.ngrcfmi.measure;

import java.util.Arrays;
import org.ngrcfmi.data.InvalidInputException;

/**
 * The one-sided amplitude spectrum of a whole signal, mean removed, under a Hann window. A sine
 * whose frequency falls on a bin shows there with its own amplitude.
 */
public final class Spectrum {
  private final double[] amplitudes;
  private final double resolution;

  private Spectrum(double[] amplitudes, double resolution) {
    this.amplitudes = amplitudes;
    this.resolution = resolution;
  }

  public static Spectrum of(double[] signal, double step) {
    int length = signal.length;
    if (length < 4 || !(step > 0)) {
      throw new InvalidInputException("a spectrum needs 4 samples or more and a positive step");
    }
    var transform = new HannTransform(length);
    transform.transform(signal, 0, Statistics.mean(signal));
    double[] amplitudes = new double[length / 2 + 1];
    for (int bin = 0; bin < amplitudes.length; bin++) {
      int sides = bin == 0 || 2 * bin == length ? 1 : 2;
      amplitudes[bin] = sides * Math.sqrt(transform.power(bin)) / (length / 2.0);
    }
    return new Spectrum(amplitudes, 1 / (length * step));
  }

  /** The frequency of each bin in Hz, from 0. */
  public double[] frequencies() {
    double[] frequencies = new double[amplitudes.length];
    Arrays.setAll(frequencies, bin -> bin * resolution);
    return frequencies;
  }

  public double[] amplitudes() {
    return amplitudes.clone();
  }

  /** The spectral error: the mean absolute difference of the amplitudes over the whole band. */
  public double error(Spectrum other) {
    return errorBelow(other, Double.POSITIVE_INFINITY);
  }

  /** The spectral error over the bins below {@code hertz}. */
  public double errorBelow(Spectrum other, double hertz) {
    if (other.amplitudes.length != amplitudes.length || other.resolution != resolution) {
      throw new InvalidInputException("spectra compare only if their signals are sampled alike");
    }
    if (!(hertz > 0)) {
      throw new InvalidInputException("the band must end above 0 Hz, not at " + hertz);
    }
    double sum = 0;
    int bins = 0;
    for (; bins < amplitudes.length && bins * resolution < hertz; bins++) {
      sum += Math.abs(amplitudes[bins] - other.amplitudes[bins]);
    }
    return sum / bins;
  }
}
