package org.ngrcfmi.twin.internal;

import java.util.Arrays;
import org.ngrcfmi.data.Series;

/**
 * One step of a twin, x + W·r, and its derivatives. It owns its buffers, so each thread needs its
 * own. The variables are the taps, newest first, followed by the inputs.
 */
public final class StepMap {
  /** An interpreting map asks this often whether its program has been compiled. */
  private static final int STEPS_BETWEEN_ASKING = 500;

  private final FeatureProgram program;
  private final Series weights;
  private final int signals;
  private final double[] constants;
  private final double[] slots;
  private final double[] adjoint;
  private Kernel kernel;
  private int untilAsking = STEPS_BETWEEN_ASKING;

  /** {@code weights} has a row per signal and a column per feature. */
  public StepMap(FeatureProgram program, Series weights) {
    this.program = program;
    this.weights = weights;
    signals = weights.rows();
    constants = Kernel.constants(program, weights);
    slots = new double[program.slots() + signals];
    slots[FeatureProgram.Builder.ONE] = 1;
    adjoint = new double[program.slots()];
    kernel = new KernelInterpreter(program, signals);
    if (program.kernels != null) {
      askForCompiled(0);
    }
  }

  public FeatureProgram program() {
    return program;
  }

  public Series weights() {
    return weights;
  }

  /** Writes the next sample to the start of {@code next}, which may be {@code variables}. */
  public void apply(double[] variables, double[] next) {
    if (untilAsking > 0 && --untilAsking == 0) {
      askForCompiled(STEPS_BETWEEN_ASKING);
    }
    kernel.run(variables, constants, slots, next);
  }

  /** The derivatives of the last {@link #apply}: a row per signal, a column per variable. */
  public void jacobian(double[] result) {
    int variables = program.variables();
    program.operate(slots);
    for (int signal = 0; signal < signals; signal++) {
      Arrays.fill(adjoint, 0);
      for (int f = 0; f < program.features(); f++) {
        adjoint[program.slotOf(f)] = constants[f * signals + signal];
      }
      program.differentiate(slots, adjoint);
      System.arraycopy(adjoint, 1, result, signal * variables, variables);
      result[signal * variables + signal] += 1;
    }
  }

  /** A feature's value at the last {@link #jacobian}. */
  public double feature(int index) {
    return slots[program.slotOf(index)];
  }

  private void askForCompiled(int interpreted) {
    Kernel compiled = Kernels.of(program, signals).after(interpreted);
    untilAsking = compiled == null ? STEPS_BETWEEN_ASKING : 0;
    if (compiled != null) {
      kernel = compiled;
    }
  }
}
