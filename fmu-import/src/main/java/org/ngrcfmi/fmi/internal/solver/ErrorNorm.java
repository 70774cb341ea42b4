package org.ngrcfmi.fmi.internal.solver;

/** Measures errors so that 1 is the tolerance, relative to each state's size plus its nominal. */
public final class ErrorNorm {
  private final double tolerance;
  private final double[] nominals;

  /** {@code nominals} stays the caller's, and may change between steps. */
  public ErrorNorm(double tolerance, double[] nominals) {
    this.tolerance = tolerance;
    this.nominals = nominals;
  }

  double magnitude(int index, double value) {
    return Math.abs(value) + nominals[index];
  }

  /** The root mean square; infinite if anything is not finite. */
  double of(double[] error, double[] state) {
    double sum = 0;
    for (int i = 0; i < error.length; i++) {
      double scaled = error[i] / magnitude(i, state[i]);
      sum += scaled * scaled;
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum / error.length) / tolerance;
  }
}
