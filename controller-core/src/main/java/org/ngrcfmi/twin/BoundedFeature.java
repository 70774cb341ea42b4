package org.ngrcfmi.twin;

import org.ngrcfmi.data.InvalidInputException;

/**
 * A function of one of a twin's variables that stays within ±1, of {@code z = rate·(x − centre)}.
 *
 * <p>Both kinds need only arithmetic, so the C runtime gives the same bits and links no library.
 */
public record BoundedFeature(Kind kind, int variable, double centre, double rate) {
  /** The function of z. */
  public enum Kind {
    /** z·(27 + z²) / (27 + 9·z²), which is close to tanh z and meets ±1 smoothly at ±3. */
    SIGMOID,
    /** sin 2πz. A cosine is a sine with another centre. */
    SINE
  }

  private static final int SINE_TERMS = 10;

  /** Beyond this many turns, a double holds no fraction of one. */
  private static final double MAX_TURNS = 1e15;

  public BoundedFeature {
    if (kind == null || !Double.isFinite(centre) || !Double.isFinite(rate)) {
      throw new InvalidInputException("a bounded feature needs a kind, a centre and a rate");
    }
  }

  public double value(double x) {
    double z = rate * (x - centre);
    if (kind == Kind.SINE) {
      return sine(z);
    }
    return z > 3 ? 1 : z < -3 ? -1 : z * (27 + z * z) / (27 + 9 * z * z);
  }

  /** The derivative by x. */
  public double slope(double x) {
    double z = rate * (x - centre);
    if (kind == Kind.SINE) {
      return rate * (2 * Math.PI) * sine(z + 0.25);
    }
    double root = (9 - z * z) / (9 + 3 * z * z);
    return root > 0 ? rate * root * root : 0;
  }

  /** Taylor's series, after folding into the quarter turn to either side of zero. */
  private static double sine(double turns) {
    double part = turns > -MAX_TURNS && turns < MAX_TURNS ? turns - (double) (long) turns : 0;
    part = part > 0.5 ? part - 1 : part < -0.5 ? part + 1 : part;
    part = part > 0.25 ? 0.5 - part : part < -0.25 ? -0.5 - part : part;
    double angle = 2 * Math.PI * part;
    double sum = 1;
    for (int n = SINE_TERMS; n > 0; n--) {
      sum = 1 - sum * angle * angle / (2 * n * (2 * n + 1));
    }
    return angle * sum;
  }
}
