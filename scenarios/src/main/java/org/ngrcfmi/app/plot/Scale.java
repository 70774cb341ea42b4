package org.ngrcfmi.app.plot;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Numbers;

/** Maps the values of an axis to shares of its length, and finds round values for its ticks. */
final class Scale {
  private static final double PADDING = 0.04;
  private static final int INTERVALS = 7;

  /** Values that differ by less than this share of their size are drawn as equal. */
  private static final double FLAT = 1e-9;

  record Tick(double value, String label) {}

  private final Plot.Axis axis;
  private final double low;
  private final double high;

  /** A scale that holds all of {@code values} that it can show. */
  Scale(Plot.Axis axis, Stream<? extends @Nullable Double> values) {
    this.axis = axis;
    DoubleSummaryStatistics range =
        values
            .filter(this::shows)
            .mapToDouble(value -> position(Objects.requireNonNull(value)))
            .summaryStatistics();
    double min = range.getCount() == 0 ? 0 : range.getMin();
    double max = range.getCount() == 0 ? 1 : range.getMax();
    double size = axis.log() || max == 0 ? 1 : Math.abs(max);
    double room = max - min <= FLAT * size ? size / 10 : PADDING * (max - min);
    low = axis.categories().isEmpty() ? min - room : -0.5;
    high = axis.categories().isEmpty() ? max + room : axis.categories().size() - 0.5;
  }

  String label() {
    return axis.label();
  }

  boolean shows(@Nullable Double value) {
    return value != null && Double.isFinite(value) && (!axis.log() || value > 0);
  }

  /** From 0 at the low end to 1 at the high end. */
  double share(double value) {
    return (position(value) - low) / (high - low);
  }

  List<Tick> ticks() {
    List<String> categories = axis.categories();
    if (!categories.isEmpty()) {
      return IntStream.range(0, categories.size())
          .mapToObj(i -> new Tick(i, categories.get(i)))
          .toList();
    }
    if (!axis.log()) {
      return evenTicks(low, high);
    }
    return high - low < 1 ? evenTicks(Math.pow(10, low), Math.pow(10, high)) : decadeTicks();
  }

  /** The width of the longest tick label in pixels. */
  double labelWidth() {
    return Canvas.CHARACTER * ticks().stream().mapToInt(t -> t.label().length()).max().orElse(0);
  }

  private double position(double value) {
    return axis.log() ? StrictMath.log10(value) : value;
  }

  private static List<Tick> evenTicks(double from, double to) {
    double rough = (to - from) / INTERVALS;
    int exponent = (int) Math.floor(StrictMath.log10(rough));
    double lead = rough / StrictMath.pow(10, exponent);
    int digit = lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10;
    BigDecimal step = BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent);
    List<Tick> ticks = new ArrayList<>();
    BigDecimal at = new BigDecimal(from).divide(step, 0, RoundingMode.CEILING).multiply(step);
    for (; at.doubleValue() <= to; at = at.add(step)) {
      ticks.add(tick(at));
    }
    return ticks;
  }

  private List<Tick> decadeTicks() {
    List<Integer> digits = high - low < 3 ? List.of(1, 2, 5) : List.of(1);
    int stride = 1 + (int) ((high - low) / (2 * INTERVALS));
    List<Tick> ticks = new ArrayList<>();
    for (int exponent = (int) Math.floor(low); exponent <= high; exponent += stride) {
      for (int digit : digits) {
        ticks.add(tick(BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent)));
      }
    }
    return ticks.stream().filter(tick -> Math.abs(share(tick.value()) - 0.5) <= 0.5).toList();
  }

  private static Tick tick(BigDecimal value) {
    return new Tick(value.doubleValue(), Numbers.plain(value.doubleValue()).replace(".0E", "E"));
  }
}
