package org.ngrcfmi.testing;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Series;

/** Signals whose measures are known. */
public final class Signals {
  public static final Ode LORENZ =
      (x, rho) ->
          new double[] {
            10 * (x[1] - x[0]), x[0] * (rho - x[2]) - x[1], x[0] * x[1] - 8.0 / 3 * x[2]
          };

  private Signals() {}

  public static double[] sampled(int samples, double step, DoubleUnaryOperator function) {
    return IntStream.range(0, samples).mapToDouble(i -> i * step).map(function).toArray();
  }

  public static double sine(double hertz, double time) {
    return Math.sin(2 * Math.PI * hertz * time);
  }

  /** The logistic map at r = 4, whose Lyapunov exponent is ln 2. */
  public static double[] logistic(int samples) {
    return DoubleStream.iterate(0.123, x -> 4 * x * (1 - x)).limit(samples).toArray();
  }

  /** The Lorenz system at a step of 0.005, after 100 s of transient. */
  public static Series lorenz(double rho, int samples) {
    return LORENZ.run(new double[] {1, 1, 100}, rho, 0.005, 20_000 + samples).tail(samples);
  }
}
