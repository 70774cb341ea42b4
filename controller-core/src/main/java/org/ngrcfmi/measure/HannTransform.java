package org.ngrcfmi.measure;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** The Fourier transform of frames of one length under a periodic Hann window. One thread only. */
final class HannTransform {
  private final DoubleFFT_1D fft;
  private final double[] window;
  private final double[] packed;

  HannTransform(int length) {
    fft = new DoubleFFT_1D(length);
    packed = new double[length];
    window = new double[length];
    Arrays.setAll(window, i -> 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * i / length));
  }

  /** Transforms the frame that starts at {@code signal[from]}, less {@code offset}. */
  void transform(double[] signal, int from, double offset) {
    for (int i = 0; i < packed.length; i++) {
      packed[i] = (signal[from + i] - offset) * window[i];
    }
    fft.realForward(packed);
  }

  /** The squared magnitude of a bin of the last transform, from 0 to half the length. */
  double power(int bin) {
    // JTransforms keeps the last number of the half spectrum where bin 0's imaginary part would be.
    double real = packed[2 * bin == packed.length ? 1 : 2 * bin];
    if (bin == 0 || 2 * bin == packed.length) {
      return real * real;
    }
    double imaginary = packed[2 * bin + 1 == packed.length ? 1 : 2 * bin + 1];
    return real * real + imaginary * imaginary;
  }
}
