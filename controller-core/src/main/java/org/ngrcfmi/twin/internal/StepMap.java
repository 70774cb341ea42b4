package org.ngrcfmi.twin.internal;

import java.util.Arrays;
import org.ngrcfmi.data.Series;

/**
 * One step of a twin, x + W·r, and its derivatives. It owns its buffers, so each thread needs its
 * own. The variables are the taps, newest first, followed by the inputs.
 */
public final class StepMap {
  private static final int LANES = 4;

  private final FeatureProgram program;
  private final Series weights;
  private final int[] featureSlots;
  private final double[][] interleaved;
  private final double[] slots;
  private final double[] adjoint;
  private final double[] change;

  /** {@code weights} has a row per signal and a column per feature. */
  public StepMap(FeatureProgram program, Series weights) {
    this.program = program;
    this.weights = weights;
    featureSlots = new int[program.features()];
    Arrays.setAll(featureSlots, program::slotOf);
    interleaved = new double[(weights.rows() + LANES - 1) / LANES][LANES * featureSlots.length];
    for (int signal = 0; signal < weights.rows(); signal++) {
      for (int f = 0; f < featureSlots.length; f++) {
        interleaved[signal / LANES][f * LANES + signal % LANES] = weights.get(signal, f);
      }
    }
    slots = new double[program.slots()];
    adjoint = new double[program.slots()];
    change = new double[LANES * interleaved.length];
  }

  public FeatureProgram program() {
    return program;
  }

  public Series weights() {
    return weights;
  }

  /** Writes the next sample to the start of {@code next}, which may be {@code variables}. */
  public void apply(double[] variables, double[] next) {
    program.evaluate(variables, slots);
    // Four sums at once hide the latency of each addition without changing its order.
    for (int group = 0; group < interleaved.length; group++) {
      double[] w = interleaved[group];
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int f = 0; f < featureSlots.length; f++) {
        double feature = slots[featureSlots[f]];
        a += w[LANES * f] * feature;
        b += w[LANES * f + 1] * feature;
        c += w[LANES * f + 2] * feature;
        d += w[LANES * f + 3] * feature;
      }
      change[LANES * group] = a;
      change[LANES * group + 1] = b;
      change[LANES * group + 2] = c;
      change[LANES * group + 3] = d;
    }
    for (int signal = 0; signal < weights.rows(); signal++) {
      next[signal] = variables[signal] + change[signal];
    }
  }

  /** The derivatives of the last {@link #apply}: a row per signal, a column per variable. */
  public void jacobian(double[] result) {
    int variables = program.variables();
    for (int signal = 0; signal < weights.rows(); signal++) {
      Arrays.fill(adjoint, 0);
      for (int f = 0; f < featureSlots.length; f++) {
        adjoint[featureSlots[f]] = weights.get(signal, f);
      }
      program.differentiate(slots, adjoint);
      System.arraycopy(adjoint, 1, result, signal * variables, variables);
      result[signal * variables + signal] += 1;
    }
  }
}
