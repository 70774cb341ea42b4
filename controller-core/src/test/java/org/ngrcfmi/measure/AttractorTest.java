package org.ngrcfmi.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

class AttractorTest {
  private static final double STEP = 0.1;

  /** Both signals have a deviation of 1 on it, although the second is given 100 times larger. */
  private static final double RADIUS = Math.sqrt(2);

  private static final Series CIRCLE = spiral(20, 2000, row -> 0);
  private static final Attractor TARGET =
      new Attractor(List.of(CIRCLE), Spread.ofColumns(List.of(CIRCLE)));

  private static Series spiral(double samplesPerTurn, int rows, IntToDoubleFunction outside) {
    var states = new Series.Builder(2, rows);
    for (int row = 0; row < rows; row++) {
      double angle = 2 * Math.PI * row / samplesPerTurn;
      double radius = RADIUS + outside.applyAsDouble(row);
      states.add(radius * Math.cos(angle), 100 * radius * Math.sin(angle));
    }
    return states.build();
  }

  @Test
  void theTreeFindsWhatASearchOfAllPointsFinds() {
    var random = new SplittableRandom(1);
    for (int count : new int[] {1, 2, 3, 50, 999}) {
      // Whole coordinates make ties, which selection must not trip over.
      double[] points = random.ints(3L * count, 0, 8).asDoubleStream().toArray();
      var tree = new PointTree(points.clone(), 3);
      for (int trial = 0; trial < 200; trial++) {
        double[] q = random.doubles(3, -2, 10).toArray();
        double nearest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < points.length; i += 3) {
          double flat = Math.hypot(q[0] - points[i], q[1] - points[i + 1]);
          nearest = Math.min(nearest, Math.hypot(flat, q[2] - points[i + 2]));
        }
        assertThat(Math.sqrt(tree.squaredDistance(q))).isCloseTo(nearest, within(1e-12));
        assertThat(tree.hasPointWithin(1.5, q)).isEqualTo(nearest <= 1.5);
      }
    }
  }

  @Test
  void distancesAreScaledAndReachTheCurveBetweenSamples() {
    Series on = spiral(37.3, 100, row -> 0);
    Series off = spiral(37.3, 100, row -> 0.3);
    for (int row = 0; row < 100; row++) {
      assertThat(TARGET.distance(on, row)).isLessThan(0.007);
      assertThat(TARGET.distance(off, row)).isCloseTo(0.3, within(0.002));
    }
  }

  @Test
  void aFixedPointIsScaledByTheUsualSpread() {
    var point = new Attractor(List.of(Series.repeat(5, 2)), List.of(new Spread(0, 8, -20, 20)));
    assertThat(point.distance(Series.repeat(1, 3), 0)).isEqualTo(0.5);
  }

  @Test
  void settlingEndsWithTheLastSampleBeyondTheTolerance() {
    Series decaying = spiral(37.3, 1000, row -> Math.exp(-row / 20.0));
    Settling settling = Settling.of(decaying, STEP, TARGET, 0.05);
    assertThat(settling.arrived()).isTrue();
    assertThat(settling.seconds()).isCloseTo(20 * Math.log(20) * STEP, within(1.5 * STEP));

    Settling relapse = Settling.of(spiral(37.3, 1000, r -> r == 900 ? 1 : 0), STEP, TARGET, 0.05);
    assertThat(relapse.arrived()).isFalse();
    assertThat(relapse.seconds()).isEqualTo(900 * STEP);
  }

  @Test
  void underNoiseTheMeanDistanceCounts() {
    var random = new SplittableRandom(2);
    Series shaken = spiral(37.3, 3000, row -> (row < 500 ? 1 : 0) + 0.05 * random.nextGaussian());
    Settling settling = Settling.underNoise(shaken, STEP, TARGET, 0.05);
    assertThat(Settling.of(shaken, STEP, TARGET, 0.05).arrived()).isFalse();
    assertThat(settling.arrived()).isTrue();
    assertThat(settling.seconds()).isCloseTo(50, within(1.0));
    assertThat(settling.holdDistance()).isCloseTo(0.05, within(0.01));

    Series beside = spiral(37.3, 3000, row -> 0.12);
    assertThat(Settling.underNoise(beside, STEP, TARGET, 0.05).arrived()).isFalse();
  }
}
