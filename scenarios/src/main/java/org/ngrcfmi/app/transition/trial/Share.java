package org.ngrcfmi.app.transition.trial;

/** A share of trials, with its 95% Wilson confidence interval. */
public record Share(double value, double low, double high) {
  private static final double Z = 1.959963984540054;

  public static Share of(long count, long trials) {
    double n = (double) trials;
    double share = (double) count / n;
    double middle = (share + Z * Z / (2 * n)) / (1 + Z * Z / n);
    double half = Z * Math.sqrt(share * (1 - share) / n + Z * Z / (4 * n * n)) / (1 + Z * Z / n);
    return new Share(share, count == 0 ? 0 : middle - half, count == trials ? 1 : middle + half);
  }
}
