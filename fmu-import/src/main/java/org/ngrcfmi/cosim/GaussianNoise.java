package org.ngrcfmi.cosim;

import java.util.SplittableRandom;

/** Marsaglia's polar method; the JDK's own fast Gaussian differs between its versions. */
final class GaussianNoise implements Signal {
  private final double deviation;
  private final SplittableRandom random;
  private double spare = Double.NaN;

  GaussianNoise(double deviation, long seed) {
    this.deviation = deviation;
    this.random = new SplittableRandom(seed);
  }

  @Override
  public double at(long step, double time) {
    if (!Double.isNaN(spare)) {
      double value = spare;
      spare = Double.NaN;
      return value;
    }
    double x;
    double y;
    double squared;
    do {
      x = 2 * random.nextDouble() - 1;
      y = 2 * random.nextDouble() - 1;
      squared = x * x + y * y;
    } while (squared >= 1 || squared == 0);
    double scale = deviation * Math.sqrt(-2 * StrictMath.log(squared) / squared);
    spare = y * scale;
    return x * scale;
  }
}
