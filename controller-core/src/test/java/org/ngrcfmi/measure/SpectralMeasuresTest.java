package org.ngrcfmi.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ngrcfmi.testing.Signals.sampled;
import static org.ngrcfmi.testing.Signals.sine;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ngrcfmi.data.InvalidInputException;

class SpectralMeasuresTest {
  private static final double STEP = 0.05;

  @ParameterizedTest
  @ValueSource(ints = {1000, 1001, 1024})
  void aSineShowsItsAmplitudeAtItsFrequency(int samples) {
    double hertz = 40 / (samples * STEP);
    Spectrum spectrum = Spectrum.of(sampled(samples, STEP, t -> 7 + 3 * sine(hertz, t)), STEP);
    double[] expected = new double[samples / 2 + 1];
    expected[39] = 1.5;
    expected[40] = 3;
    expected[41] = 1.5;
    assertThat(spectrum.amplitudes()).containsExactly(expected, within(1e-11));
    assertThat(spectrum.frequencies()[40]).isCloseTo(hertz, within(1e-12));
  }

  @Test
  void theErrorBelowAFrequencyIgnoresWhatLiesAbove() {
    Spectrum clean = Spectrum.of(sampled(1000, STEP, t -> sine(1, t)), STEP);
    Spectrum humming = Spectrum.of(sampled(1000, STEP, t -> sine(1, t) + sine(5, t)), STEP);
    assertThat(clean.error(humming)).isCloseTo(2.0 / 501, within(1e-12));
    assertThat(clean.errorBelow(humming, 2)).isLessThan(1e-12);
    assertThatThrownBy(() -> clean.error(Spectrum.of(new double[500], STEP)))
        .hasMessageContaining("sampled alike");
  }

  @Test
  void aSineHasTheEntropyOfTheHannWindowsThreeBins() {
    double expected = -(4.0 / 6 * Math.log(4.0 / 6) + 2.0 / 6 * Math.log(1.0 / 6));
    double[] trace = SpectralEntropy.PAPER.trace(sampled(2100, STEP, t -> 9 + sine(1, t)), STEP);
    assertThat(trace).containsExactly(new double[] {expected, expected, expected}, within(1e-9));
  }

  @Test
  void onlyAnIrregularStretchCountsAsATransient() {
    assertThat(transientOf(0)).isLessThanOrEqualTo(12.5);
    assertThat(transientOf(100)).isCloseTo(100, within(30.0));
    assertThat(transientOf(200) - transientOf(100)).isCloseTo(100, within(10.0));
  }

  @Test
  void aSteadySignalHasNoTransient() {
    assertThat(SpectralEntropy.PAPER.transientSeconds(sampled(5000, STEP, Math::sin), STEP))
        .isZero();
    assertThat(SpectralEntropy.PAPER.transientSeconds(new double[5000], STEP)).isZero();
  }

  @Test
  void aSignalThatCannotShowATransientIsRefused() {
    assertThatThrownBy(() -> SpectralEntropy.PAPER.transientSeconds(new double[2000], STEP))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("2050 samples");
    assertThatThrownBy(() -> SpectralEntropy.PAPER.trace(new double[3000], 1e-4))
        .hasMessageContaining("fewer than two frequencies");
  }

  @Test
  void scnrIgnoresOffsets() {
    double[] reference = sampled(1000, STEP, t -> 5 + sine(1, t));
    double[] signal = sampled(1000, STEP, t -> 6 + sine(1, t) + 0.1 * sine(3, t));
    assertThat(ControlNoise.scnr(reference, signal)).isCloseTo(20, within(1e-9));
    assertThat(ControlNoise.deviation(reference, signal))
        .isCloseTo(0.1 / Math.sqrt(2), within(1e-12));
    assertThat(ControlNoise.scnr(reference, reference)).isInfinite();
  }

  /** One tone, then noise for some seconds, then another tone. */
  private static double transientOf(int seconds) {
    double[] signal = sampled(15_000, STEP, t -> sine(t < 250 ? 0.6 : 0.9, t));
    var random = new Random(1);
    int end = 5000 + 20 * seconds;
    Arrays.setAll(signal, i -> i >= 5000 && i < end ? 3 * random.nextGaussian() : signal[i]);
    return SpectralEntropy.PAPER.transientSeconds(signal, STEP);
  }
}
