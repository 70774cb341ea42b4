package org.ngrcfmi.testing;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;

/** A plant for tests: a differential equation with one parameter, advanced by classical RK4. */
@FunctionalInterface
public interface Ode {
  double[] derivative(double[] x, double parameter);

  /** One step with {@code force} added to the derivatives. */
  default double[] step(double[] x, double parameter, double[] force, double h) {
    double[] k1 = plus(derivative(x, parameter), 1, force);
    double[] k2 = plus(derivative(plus(x, h / 2, k1), parameter), 1, force);
    double[] k3 = plus(derivative(plus(x, h / 2, k2), parameter), 1, force);
    double[] k4 = plus(derivative(plus(x, h, k3), parameter), 1, force);
    return plus(x, h / 6, plus(plus(k1, 2, k2), 1, plus(k4, 2, k3)));
  }

  default Series run(double[] start, double parameter, double h, int samples) {
    var states = new Series.Builder(start.length, samples);
    double[] x = start;
    for (int i = 0; i < samples; i++) {
      states.add(x);
      x = step(x, parameter, new double[x.length], h);
    }
    return states.build();
  }

  /** One run from {@code start} per parameter value; the parameter is named {@code p}. */
  default Recordings recordings(
      List<String> signals, double[] start, double h, int samples, double... values) {
    List<Run> runs = new ArrayList<>();
    for (double value : values) {
      runs.add(Run.at(run(start, value, h, samples), value));
    }
    return new Recordings(signals, List.of("p"), h, runs);
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    double[] sum = x.clone();
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * y[i];
    }
    return sum;
  }
}
