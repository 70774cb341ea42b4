package org.ngrcfmi.twin.internal;

import java.util.Arrays;

/** The kernel with which every twin starts, since most are only run briefly. */
final class KernelInterpreter implements Kernel {
  private final FeatureProgram program;
  private final int[] featureSlots;

  KernelInterpreter(FeatureProgram program) {
    this.program = program;
    featureSlots = new int[program.features()];
    Arrays.setAll(featureSlots, program::slotOf);
  }

  @Override
  public void run(double[] slots, double[] weights, double[] change) {
    program.operate(slots);
    int signals = change.length;
    // Several sums at once hide the latency of each addition without changing its order.
    for (int first = 0; first < signals; first += 4) {
      int second = Math.min(first + 1, signals - 1);
      int third = Math.min(first + 2, signals - 1);
      int fourth = Math.min(first + 3, signals - 1);
      double a = change[first];
      double b = change[second];
      double c = change[third];
      double d = change[fourth];
      for (int f = 0; f < featureSlots.length; f++) {
        double feature = slots[featureSlots[f]];
        a += weights[f * signals + first] * feature;
        b += weights[f * signals + second] * feature;
        c += weights[f * signals + third] * feature;
        d += weights[f * signals + fourth] * feature;
      }
      change[first] = a;
      change[second] = b;
      change[third] = c;
      change[fourth] = d;
    }
  }
}
