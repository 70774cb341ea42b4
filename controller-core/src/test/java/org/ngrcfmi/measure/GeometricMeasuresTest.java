package org.ngrcfmi.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.Signals;

class GeometricMeasuresTest {
  @Test
  void aCircleHasOneDimensionAndATorusTwo() {
    var random = new Random(1);
    var circle = new Series.Builder(2, 4000);
    var torus = new Series.Builder(4, 4000);
    for (int i = 0; i < 4000; i++) {
      double a = 2 * Math.PI * random.nextDouble();
      double b = 2 * Math.PI * random.nextDouble();
      circle.add(Math.cos(a), Math.sin(a));
      torus.add(Math.cos(a), Math.sin(a), Math.cos(b), Math.sin(b));
    }
    assertThat(CorrelationDimension.scaledTo(circle.build()).of(circle.build()))
        .isCloseTo(1, within(0.02));
    assertThat(CorrelationDimension.between(0.4, 0.8).of(torus.build())).isCloseTo(2, within(0.05));
  }

  @Test
  void eachStateCountsAsItsOwnNeighbour() {
    // Two states 1.5 apart: 2 of the 4 ordered pairs are within radius 1, and all within 2.
    Series two = Series.of(new double[] {0}, new double[] {1.5});
    assertThat(new CorrelationDimension(1, 2, 2).of(two)).isCloseTo(1, within(1e-12));
  }

  @Test
  void theRunningDimensionIsThatOfEachWindowAlone() {
    var random = new Random(2);
    Series states = Signals.lorenz(99.5, 900);
    for (int round = 0; round < 20; round++) {
      int window = 2 + random.nextInt(600);
      var measure = new CorrelationDimension(1, 2 + random.nextInt(30), 2 + random.nextInt(10));
      double[] running = measure.running(states, window);
      assertThat(running).hasSize(states.rows() - window + 1);
      for (int first : new int[] {0, random.nextInt(running.length), running.length - 1}) {
        assertThat(running[first]).isEqualTo(measure.of(states.slice(first, first + window)));
      }
    }
  }

  @Test
  void theLorenzOrbitIsALineAndItsWeakChaosALittleMore() {
    double[] periodic =
        CorrelationDimension.between(1.5, 5).running(Signals.lorenz(100.5, 2000), 500);
    assertThat(Arrays.stream(periodic)).allMatch(dimension -> Math.abs(dimension - 1) < 0.02);
    assertThat(CorrelationDimension.between(1.5, 5).of(Signals.lorenz(99.5, 5000)))
        .isCloseTo(1.147, within(0.01));
  }

  @Test
  void theLogisticMapHasTheExponentLn2() {
    Series states = Rosenstein.embed(Signals.logistic(3000), 1, 1);
    assertThat(new Rosenstein(5, 0, 7).exponent(states, 0.5))
        .isCloseTo(2 * Math.log(2), within(0.02));
  }

  @Test
  void aRotationHasTheExponentZero() {
    Series states = Rosenstein.embed(Signals.sampled(3000, 0.1, Math::sin), 2, 16);
    assertThat(new Rosenstein(63, 0, 200).exponent(states, 0.1)).isCloseTo(0, within(1e-3));
  }

  @Test
  void shortOrDamagedSeriesAreRefused() {
    Series few = Series.repeat(10, 1, 2);
    assertThatThrownBy(() -> CorrelationDimension.between(1.5, 5).running(few, 500))
        .hasMessageContaining("500 samples or more, not 10");
    assertThatThrownBy(() -> new Rosenstein(5, 0, 7).exponent(few, 1))
        .hasMessageContaining("18 samples or more, not 10");
    assertThatThrownBy(() -> CorrelationDimension.between(1.5, 5).of(Series.repeat(10, Double.NaN)))
        .hasMessageContaining("finite");
    assertThatThrownBy(() -> CorrelationDimension.scaledTo(few)).hasMessageContaining("still");
  }
}
