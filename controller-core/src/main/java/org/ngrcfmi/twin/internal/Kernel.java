package org.ngrcfmi.twin.internal;

import org.ngrcfmi.data.Series;

/** One step, x + W·r, for a program of a given shape. Each signal's terms are added in order. */
interface Kernel {
  /**
   * Writes the next sample to the start of {@code next}, which may be {@code variables}.
   *
   * @param slots room for the program's slots and then one number per signal. Slot 0 must hold 1.
   *     The scaled variables are left in their slots, and the rest is scratch.
   */
  void run(double[] variables, double[] constants, double[] slots, double[] next);

  /** For each feature a weight per signal, and then for each variable its centre and factor. */
  static double[] constants(FeatureProgram program, Series weights) {
    double[] constants = new double[weights.rows() * program.features() + 2 * program.variables()];
    int index = 0;
    for (int f = 0; f < program.features(); f++) {
      for (int signal = 0; signal < weights.rows(); signal++) {
        constants[index++] = weights.get(signal, f);
      }
    }
    for (int v = 0; v < program.variables(); v++) {
      constants[index++] = program.centre(v);
      constants[index++] = program.factor(v);
    }
    return constants;
  }
}
