package org.ngrcfmi.data;

/**
 * One unbroken, evenly sampled recording.
 *
 * @param signals what was measured at each sample
 * @param inputs the parameters and known inputs; row i acts from sample i to sample i + 1
 */
public record Run(Series signals, Series inputs) {
  public Run {
    if (signals.rows() != inputs.rows()) {
      throw new InvalidInputException(
          "a run has " + signals.rows() + " rows of signals but " + inputs.rows() + " of inputs");
    }
    if (!signals.isFinite() || !inputs.isFinite()) {
      throw new InvalidInputException("a run holds a value that is not finite");
    }
  }

  /** A run during which the inputs stay at the given values. */
  public static Run at(Series signals, double... inputs) {
    return new Run(signals, Series.repeat(signals.rows(), inputs));
  }

  public int samples() {
    return signals.rows();
  }

  /** Samples {@code from} up to but excluding {@code to}. */
  public Run slice(int from, int to) {
    return new Run(signals.slice(from, to), inputs.slice(from, to));
  }
}
