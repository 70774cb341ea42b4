package org.ngrcfmi.twin.internal;

import org.ngrcfmi.data.Run;

/** Turns a run's samples into rows [features | change of each signal], in a buffer of its own. */
public final class RegressionRows {
  private final FeatureProgram program;
  private final int taps;
  private final int spacing;
  private final int signals;
  private final double[] variables;
  private final double[] slots;
  private final double[] row;

  public RegressionRows(FeatureProgram program, int taps, int spacing, int signals) {
    this.program = program;
    this.taps = taps;
    this.spacing = spacing;
    this.signals = signals;
    variables = new double[program.variables()];
    slots = new double[program.slots()];
    row = new double[program.features() + signals];
  }

  /** The first sample of a run that has all its taps. */
  public int firstSample() {
    return (taps - 1) * spacing;
  }

  /** The row for the step from {@code sample} to the next; valid until the next call. */
  public double[] at(Run run, int sample) {
    for (int tap = 0; tap < taps; tap++) {
      run.signals().copyRow(sample - tap * spacing, variables, tap * signals);
    }
    run.inputs().copyRow(sample, variables, taps * signals);
    program.evaluate(variables, slots);
    int features = program.features();
    for (int f = 0; f < features; f++) {
      row[f] = slots[program.slotOf(f)];
    }
    for (int s = 0; s < signals; s++) {
      row[features + s] = run.signals().get(sample + 1, s) - variables[s];
    }
    return row;
  }
}
