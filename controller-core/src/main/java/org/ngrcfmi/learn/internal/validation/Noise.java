package org.ngrcfmi.learn.internal.validation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;

/**
 * The white sensor noise in recordings. High differences cancel smooth motion and keep noise, so
 * where the fourth and the eighth difference imply the same level, that level is noise.
 *
 * @param levels for each signal, as a share of its deviation; 0 where none shows
 */
public record Noise(List<Double> levels) {
  /** Less than this does a one-step fit no harm. */
  private static final double HARMLESS = 2e-5;

  /** More than this is the motion of a coarsely sampled plant. */
  private static final double IMPLAUSIBLE = 0.3;

  private static final int PROBES = 4000;
  private static final double MEDIAN_OF_NORMAL = 0.6745;
  private static final double[] FOURTH = {1, -4, 6, -4, 1};
  private static final double[] EIGHTH = {1, -8, 28, -56, 70, -56, 28, -8, 1};

  static Noise of(Recordings data, double[] deviations) {
    Double[] levels = new Double[deviations.length];
    for (int signal = 0; signal < levels.length; signal++) {
      double rough = implied(data, signal, FOURTH) / deviations[signal];
      double fine = implied(data, signal, EIGHTH) / deviations[signal];
      boolean white = rough < 1.5 * fine || (rough < 20 * fine && fine < 1e-2);
      levels[signal] = white && fine > HARMLESS && fine < IMPLAUSIBLE ? fine : 0;
    }
    return new Noise(List.of(levels));
  }

  /** The level of the noisiest signal. */
  public double level() {
    return levels.stream().mapToDouble(Double::doubleValue).max().orElseThrow();
  }

  private static double implied(Recordings data, int signal, double[] stencil) {
    long stride = 1 + data.runs().stream().mapToLong(Run::samples).sum() / PROBES;
    DoubleStream.Builder sizes = DoubleStream.builder();
    for (Run run : data.runs()) {
      for (long from = 0; from + stencil.length <= run.samples(); from += stride) {
        double difference = 0;
        for (int k = 0; k < stencil.length; k++) {
          difference += stencil[k] * run.signals().get((int) from + k, signal);
        }
        sizes.add(Math.abs(difference));
      }
    }
    double[] sorted = sizes.build().sorted().toArray();
    double gain = Math.sqrt(Arrays.stream(stencil).map(c -> c * c).sum());
    return sorted.length == 0 ? 0 : sorted[sorted.length / 2] / (MEDIAN_OF_NORMAL * gain);
  }
}
