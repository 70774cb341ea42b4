package org.ngrcfmi.data;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as text, the same on every Java version and in every locale. */
public final class Numbers {
  private Numbers() {}

  /** The shortest text that reads back as exactly {@code value}. */
  public static String exact(double value) {
    return NumberOutput.toString(value, true);
  }

  /** At most {@code digits} significant digits and no trailing zeros, for messages and tables. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return exact(value);
    }
    BigDecimal decimal = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-4 && size < 1e12)
        ? decimal.toPlainString()
        : exact(decimal.doubleValue());
  }

  /** A setting as its user typed it: 0.15 rather than 0.15000000000000002, 10 rather than 10.0. */
  public static String plain(double value) {
    return rounded(value, 12);
  }

  /** A share in percent, to two digits, or three from 100% on. */
  public static String percent(double share) {
    return rounded(100 * share, Math.abs(share) < 1 ? 2 : 3) + "%";
  }
}
