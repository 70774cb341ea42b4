package org.ngrcfmi.twin.internal;

import java.util.Arrays;

/** The kernel with which every twin starts, since most are only run briefly. */
final class KernelInterpreter implements Kernel {
  private final FeatureProgram program;
  private final int signals;
  private final int[] featureSlots;

  KernelInterpreter(FeatureProgram program, int signals) {
    this.program = program;
    this.signals = signals;
    featureSlots = new int[program.features()];
    Arrays.setAll(featureSlots, program::slotOf);
  }

  @Override
  public void run(double[] variables, double[] constants, double[] slots, double[] next) {
    program.evaluate(variables, slots);
    // Several sums at once hide the latency of each addition without changing its order.
    for (int first = 0; first < signals; first += 4) {
      int second = Math.min(first + 1, signals - 1);
      int third = Math.min(first + 2, signals - 1);
      int fourth = Math.min(first + 3, signals - 1);
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int f = 0; f < featureSlots.length; f++) {
        double feature = slots[featureSlots[f]];
        a += constants[f * signals + first] * feature;
        b += constants[f * signals + second] * feature;
        c += constants[f * signals + third] * feature;
        d += constants[f * signals + fourth] * feature;
      }
      a += variables[first];
      b += variables[second];
      c += variables[third];
      d += variables[fourth];
      next[first] = a;
      next[second] = b;
      next[third] = c;
      next[fourth] = d;
    }
  }
}
