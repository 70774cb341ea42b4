package org.ngrcfmi.data;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one column's times as seconds: numbers, "0.5 sec", "00:01:30.5" or ISO 8601 dates. */
final class TimeCells {
  private static final Set<String> NAMES =
      Set.of("time", "tout", "timestamp", "time_s", "t_s", "zeit", "temps", "seconds");
  private static final Map<String, Double> UNITS =
      Map.of(
          "s", 1.0, "sec", 1.0, "ms", 1e-3, "us", 1e-6, "µs", 1e-6, "μs", 1e-6, "ns", 1e-9, "min",
          60.0, "h", 3600.0, "hr", 3600.0);
  private static final Pattern WITH_UNIT = Pattern.compile("([-+\\d][-+\\d.,eE]*) ?(\\p{L}+)");
  private static final Pattern CLOCK = Pattern.compile("(\\d+):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)");
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d.*");

  private final NumberStyle style;
  private final double unit;
  private @Nullable Instant origin;

  TimeCells(NumberStyle style, String unit) {
    this.style = style;
    this.unit = UNITS.getOrDefault(unit, 1.0);
  }

  /** Whether a column of this name holds time. A capital T is more often a temperature. */
  static boolean isTimeName(String name) {
    return name.equals("t") || NAMES.contains(name.toLowerCase(Locale.ROOT));
  }

  static boolean isUnit(String text) {
    return UNITS.containsKey(text);
  }

  static boolean isTime(String cell) {
    return Double.isFinite(new TimeCells(NumberStyle.POINT, "").seconds(cell).orElse(Double.NaN));
  }

  /** Dates count from the first date that was read. */
  OptionalDouble seconds(String cell) {
    OptionalDouble number = style.parse(cell);
    if (number.isPresent()) {
      return OptionalDouble.of(number.getAsDouble() * unit);
    }
    Matcher suffixed = WITH_UNIT.matcher(cell);
    if (suffixed.matches() && isUnit(suffixed.group(2))) {
      return new TimeCells(style, suffixed.group(2)).seconds(suffixed.group(1));
    }
    Matcher clock = CLOCK.matcher(cell);
    if (clock.matches()) {
      return OptionalDouble.of(
          3600 * Double.parseDouble(clock.group(1))
              + 60 * Double.parseDouble(clock.group(2))
              + Double.parseDouble(clock.group(3).replace(',', '.')));
    }
    return DATE.matcher(cell).matches() ? date(cell.replace(' ', 'T')) : OptionalDouble.empty();
  }

  private OptionalDouble date(String iso) {
    try {
      Instant instant =
          iso.substring(10).matches(".*[-+Z].*")
              ? OffsetDateTime.parse(iso).toInstant()
              : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
      origin = origin == null ? instant : origin;
      return OptionalDouble.of((double) Duration.between(origin, instant).toNanos() / 1e9);
    } catch (DateTimeParseException | ArithmeticException e) {
      return OptionalDouble.empty();
    }
  }
}
