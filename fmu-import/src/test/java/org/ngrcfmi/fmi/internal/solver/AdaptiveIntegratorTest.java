package org.ngrcfmi.fmi.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class AdaptiveIntegratorTest {
  private static final ErrorNorm UNIT = new ErrorNorm(1e-12, new double[] {1});

  /** x' = -2 t x², solved by 1 / (1 + t²). */
  private static final Ode BELL = (t, x, slopes) -> slopes[0] = -2 * t * x[0] * x[0];

  private interface Method {
    double attempt(double time, double[] state, double size, double[] next);
  }

  /** The power of the step size by which the error at t = 1 falls. */
  private static double order(Method method) {
    double[] errors = new double[2];
    for (int i = 0; i < 2; i++) {
      int steps = 32 << i;
      double[] state = {1};
      for (int step = 0; step < steps; step++) {
        method.attempt((double) step / steps, state.clone(), 1.0 / steps, state);
      }
      errors[i] = Math.abs(state[0] - 0.5);
    }
    return Math.log(errors[0] / errors[1]) / Math.log(2);
  }

  @Test
  void theMethodsHaveTheirOrders() {
    assertThat(order(new DormandPrince(BELL, UNIT, 1)::attempt)).isCloseTo(5, within(0.3));
    assertThat(order(new Sdirk4(BELL, UNIT, 1)::attempt)).isCloseTo(4, within(0.3));
  }

  /** The reference values are from SciPy's Radau at a tolerance of 1e-12. */
  @Test
  void solvesRobertsonsStiffKinetics() {
    Ode robertson =
        (t, x, slopes) -> {
          slopes[0] = -0.04 * x[0] + 1e4 * x[1] * x[2];
          slopes[2] = 3e7 * x[1] * x[1];
          slopes[1] = -slopes[0] - slopes[2];
        };
    Integrator integrator =
        new AdaptiveIntegrator(robertson, new ErrorNorm(1e-7, new double[] {1e-2, 1e-6, 1e-2}), 3);
    double[] state = {1, 0, 0};
    int steps = 0;
    for (double time = 0; time < 1e5 - 1e-6 && steps < 1000; steps++) {
      time += integrator.advance(time, state.clone(), 1e5 - time, state);
    }
    assertThat(steps).isLessThan(1000);
    assertThat(state[0]).isCloseTo(0.0178659211, withinPercentage(1e-3));
    assertThat(state[1]).isCloseTo(7.27475147e-08, withinPercentage(1e-3));
  }
}
