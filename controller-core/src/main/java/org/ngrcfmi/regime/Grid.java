package org.ngrcfmi.regime;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Twin;

/**
 * Evenly spaced parameter values from {@code from} towards {@code to}, which is included if the
 * steps reach it. They are summed in decimal, so 2.98978 + 4 · 2e-6 is 2.989788 as typed.
 *
 * @param step the distance between values, positive whichever way they run
 */
public record Grid(double from, double to, double step) {
  public static final int MAX_VALUES = 100_000;

  /** The default step gives the training range at least this many intervals. */
  private static final int INTERVALS = 100;

  public Grid {
    if (!Double.isFinite(from) || !Double.isFinite(to)) {
      throw new InvalidInputException("a scan's ends must be finite, not " + from + " and " + to);
    }
    if (!(step > 0) || Double.isInfinite(step)) {
      throw new InvalidInputException("a scan's step must be positive, not " + Numbers.plain(step));
    }
    if (Math.abs(to - from) / step >= MAX_VALUES) {
      throw new InvalidInputException(
          "a step of %s from %s to %s gives more than the limit of %s values"
              .formatted(Numbers.plain(step), Numbers.plain(from), Numbers.plain(to), MAX_VALUES));
    }
  }

  /** The training range and half its width on either side, in round steps: 200 to 500 values. */
  public static Grid around(Twin twin) {
    Spread seen = twin.coverage().parameter();
    BigDecimal step = roundStep(seen.width() / INTERVALS);
    return new Grid(
        nearestMultiple(seen.min() - seen.width() / 2, step),
        nearestMultiple(seen.max() + seen.width() / 2, step),
        step.doubleValue());
  }

  /** Round values from {@code min} to {@code max}, or just beyond, in so many intervals or more. */
  public static Grid within(double min, double max, int intervals) {
    BigDecimal step = roundStep((max - min) / intervals);
    return new Grid(nearestMultiple(min, step), nearestMultiple(max, step), step.doubleValue());
  }

  public List<Double> values() {
    BigDecimal first = decimal(from);
    BigDecimal stride = decimal(to < from ? -step : step);
    // The slack keeps the last value when the ends or the step were themselves computed.
    double intervals =
        decimal(to).subtract(first).divide(stride, 9, RoundingMode.HALF_EVEN).doubleValue();
    return IntStream.rangeClosed(0, (int) intervals)
        .mapToObj(i -> first.add(stride.multiply(BigDecimal.valueOf(i))).doubleValue())
        .toList();
  }

  static BigDecimal decimal(double value) {
    return new BigDecimal(Numbers.exact(value));
  }

  /** The largest of 1, 2 or 5 times a power of ten that is not above {@code limit}. */
  private static BigDecimal roundStep(double limit) {
    BigDecimal rounded = new BigDecimal(Numbers.rounded(limit, 6));
    int exponent = rounded.precision() - rounded.scale() - 1;
    int digit = rounded.scaleByPowerOfTen(-exponent).intValue();
    return BigDecimal.valueOf(digit >= 5 ? 5 : Math.min(digit, 2)).scaleByPowerOfTen(exponent);
  }

  private static double nearestMultiple(double value, BigDecimal step) {
    return decimal(value).divide(step, 0, RoundingMode.HALF_EVEN).multiply(step).doubleValue();
  }
}
