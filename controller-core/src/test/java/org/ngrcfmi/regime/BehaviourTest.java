package org.ngrcfmi.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ngrcfmi.testing.Signals.sampled;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.ngrcfmi.measure.Maxima;
import org.ngrcfmi.testing.Signals;

class BehaviourTest {
  @Test
  void maximaLieBetweenSamples() {
    double[] maxima = Maxima.of(sampled(1000, 0.2, Math::sin)).values();
    assertThat(Arrays.stream(maxima)).hasSize(32).allMatch(peak -> Math.abs(peak - 1) < 5e-5);
  }

  @Test
  void thePeriodDoesNotDependOnUnitsOrOnCoarseSampling() {
    var random = new Random(3);
    for (int round = 0; round < 100; round++) {
      int period = 1 + random.nextInt(6);
      double size = Math.pow(10, random.nextInt(13) - 6);
      double offset = 1000 * size * random.nextGaussian();
      double step = 0.05 + 0.6 * random.nextDouble();
      double[] signal =
          sampled(4000, step, t -> offset + size * (Math.sin(t) + 0.3 * Math.cos(t / period)));
      assertThat(Behaviour.of(signal, size).describe()).isEqualTo("period " + period);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "100.7,period 3",
    "100.0,period 3",
    "99.9,period 6",
    "99.7,period 6",
    "99.6,period 12",
    "99.5,chaotic",
    "99.3,chaotic",
    "10,fixed-point"
  })
  void lorenzDoublesItsPeriodOnTheWayToChaos(double rho, String expected) {
    assertThat(Behaviour.of(Signals.lorenz(rho, 6000).column(2), 80).describe())
        .isEqualTo(expected);
  }

  @Test
  void motionThatIsStillSettlingIsNamedAfterItsLimit() {
    assertThat(of(t -> 2 + Math.exp(-t / 500) * Math.sin(t)).maxima().get(0))
        .isCloseTo(2, within(0.02));
    assertThat(of(t -> Math.exp(-t / 500) * Math.sin(t)).describe()).isEqualTo("fixed-point");
    assertThat(of(t -> Math.exp(-t / 500)).describe()).isEqualTo("fixed-point");
    assertThat(of(t -> (1 + Math.exp(-t / 200)) * Math.sin(t)).describe()).isEqualTo("period 1");
    assertThat(of(t -> (1 - Math.exp(-t / 200)) * Math.sin(t)).describe()).isEqualTo("period 1");
  }

  @Test
  void otherMotionHasNoPeriod() {
    assertThat(of(t -> Math.sin(t) + Math.sin(t / Math.E)).regime()).isEqualTo(Regime.CHAOTIC);
    assertThat(of(t -> Math.exp(10 * t))).isEqualTo(Behaviour.DIVERGED);
  }

  private static Behaviour of(DoubleUnaryOperator function) {
    return Behaviour.of(sampled(6000, 0.1, function), 1);
  }
}
