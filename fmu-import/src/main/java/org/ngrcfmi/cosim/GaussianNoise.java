package org.ngrcfmi.cosim;

import java.util.SplittableRandom;

/**
 * Marsaglia and Tsang's ziggurat; the JDK's own differs between its versions. The area under the
 * half bell is covered by layers of equal area. Layer i is {@code WIDTH[i]} wide and lies between
 * the heights {@code HEIGHT[i]} and {@code HEIGHT[i + 1]}; the overhang of layer 0 stands for the
 * tail. In 98 of 100 draws the point is left of the layer above, and so under the curve.
 */
final class GaussianNoise implements Signal {
  private static final int LAYERS = 256;
  private static final double TAIL_START = 3.654152885361009;
  private static final double LAYER_AREA = 4.92867323399e-3;
  private static final double[] WIDTH = new double[LAYERS + 1];
  private static final double[] HEIGHT = new double[LAYERS + 1];

  static {
    WIDTH[0] = LAYER_AREA / bell(TAIL_START);
    WIDTH[1] = TAIL_START;
    HEIGHT[1] = bell(TAIL_START);
    for (int i = 2; i < LAYERS; i++) {
      HEIGHT[i] = HEIGHT[i - 1] + LAYER_AREA / WIDTH[i - 1];
      WIDTH[i] = Math.sqrt(-2 * StrictMath.log(HEIGHT[i]));
    }
    HEIGHT[LAYERS] = 1;
  }

  private final double deviation;
  private final SplittableRandom random;

  GaussianNoise(double deviation, long seed) {
    this.deviation = deviation;
    this.random = new SplittableRandom(seed);
  }

  @Override
  public double at(long step, double time) {
    while (true) {
      // The low bits choose the layer, and the high ones a signed position in it.
      long bits = random.nextLong();
      int layer = (int) bits & (LAYERS - 1);
      double x = (double) (bits >> 11) * 0x1p-52 * WIDTH[layer];
      if (Math.abs(x) < WIDTH[layer + 1]) {
        return deviation * x;
      }
      if (layer == 0) {
        return deviation * Math.copySign(tail(), x);
      }
      if (HEIGHT[layer] + random.nextDouble() * (HEIGHT[layer + 1] - HEIGHT[layer]) < bell(x)) {
        return deviation * x;
      }
    }
  }

  private double tail() {
    double beyond;
    do {
      beyond = exponential() / TAIL_START;
    } while (2 * exponential() < beyond * beyond);
    return TAIL_START + beyond;
  }

  private double exponential() {
    return -StrictMath.log(1 - random.nextDouble());
  }

  private static double bell(double x) {
    return StrictMath.exp(-x * x / 2);
  }
}
