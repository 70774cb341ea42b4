package org.ngrcfmi.testing;

import java.util.List;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

/** The voltage-collapse model of Dobson and Chiang, for tests that cannot load its FMU. */
public final class PowerPlant {
  public static final double STEP = 0.05;
  public static final double FROM = 2.9894;
  public static final double TO = 2.989788;
  public static final List<String> SIGNALS = List.of("delta_m", "omega", "delta", "V");
  public static final Ode ODE = PowerPlant::derivative;

  private static final Twin TWIN =
      Twin.train(recordings(2000), new FeatureMap.Joint(1, 1, 4, 1), 1e-10);

  private PowerPlant() {}

  public static double[] start() {
    return new double[] {0.17, 0.05, 0.05, 0.83};
  }

  public static Recordings recordings(int samples) {
    double[] values = {2.98947, 2.98952, 2.98957, 2.98962, 2.98967, 2.98972, 2.98977};
    return ODE.recordings(SIGNALS, start(), STEP, samples, values);
  }

  public static Twin twin() {
    return TWIN;
  }

  private static double[] derivative(double[] x, double q1) {
    double angle = x[0] - x[2];
    double v = x[3];
    double p = -3.33 * v * Math.sin(x[2]) + 5.25 * v * Math.sin(angle);
    double q = 3.33 * v * Math.cos(x[2]) - 5.17 * v * v + 5.25 * v * Math.cos(angle);
    double reactive = q - 1.3 - q1;
    return new double[] {
      x[1],
      (-0.05 * x[1] + 1 - 5.25 * v * Math.sin(angle)) / 0.01464,
      (-2.1 * v * v + 2.8 * v + reactive) / -0.03,
      (0.84 * v * v - 1.111 * v - 0.03 * (p - 0.6) - 0.4 * reactive) / (8.5 * -0.03 * 0.3)
    };
  }
}
