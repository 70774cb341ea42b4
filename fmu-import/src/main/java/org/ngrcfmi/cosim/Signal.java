package org.ngrcfmi.cosim;

/**
 * A value for each step. It is asked once per step and in order, but up to a block ahead of the
 * models, so it must not depend on what observers have seen.
 */
@FunctionalInterface
public interface Signal {
  /** The value held during step number {@code step}, which begins at {@code time}. */
  double at(long step, double time);

  /** White Gaussian noise of mean zero, the same for a seed on every Java version. */
  static Signal noise(double deviation, long seed) {
    return new GaussianNoise(deviation, seed);
  }
}
