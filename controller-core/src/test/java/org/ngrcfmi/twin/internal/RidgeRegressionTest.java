package org.ngrcfmi.twin.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RidgeRegressionTest {
  @Test
  void matchesTheClosedFormForEveryPenaltyFromOneFactor() {
    var random = new SplittableRandom(1);
    var regression = new RidgeRegression(1, 1);
    double xx = 0;
    double xy = 0;
    for (int i = 0; i < 2500; i++) {
      double x = random.nextGaussian();
      double y = 2 * x + random.nextGaussian();
      regression.add(new double[] {x, y});
      xx += x * x;
      xy += x * y;
    }

    for (double beta : new double[] {1e-8, 10, 1e4}) {
      assertThat(regression.solve(beta).get(0, 0)).isCloseTo(xy / (xx + beta), within(1e-12));
    }
  }

  @Test
  void separatesColumnsThatTheNormalEquationsCannot() {
    var random = new SplittableRandom(2);
    var regression = new RidgeRegression(2, 1);
    for (int i = 0; i < 3000; i++) {
      double a = random.nextGaussian();
      double b = a + 1e-9 * random.nextGaussian();
      regression.add(new double[] {a, b, 3 * a - 5 * b});
    }

    assertThat(regression.solve(1e-30).row(0)).containsExactly(new double[] {3, -5}, within(1e-4));
  }

  @Test
  void aFeatureThatIsZeroThroughoutGetsNoWeight() {
    var regression = new RidgeRegression(3, 1);
    for (int i = 0; i < 2000; i++) {
      regression.add(new double[] {1, 0, i, 4 + 2.0 * i});
    }

    assertThat(regression.solve(1e-12).row(0))
        .containsExactly(new double[] {4, 0, 2}, within(1e-9));
  }
}
