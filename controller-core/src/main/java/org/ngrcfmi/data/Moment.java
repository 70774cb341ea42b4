package org.ngrcfmi.data;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cell with a date, a clock time or both.
 *
 * @param date year, month and day, of which {@code openOrder} says that the last two may be
 *     swapped; empty if there is none
 * @param clock seconds since midnight, less the zone's offset
 * @param openUnit whether it is a lone 10:30, here taken as hours and minutes
 */
record Moment(List<Integer> date, boolean openOrder, BigDecimal clock, boolean openUnit) {
  private static final int MAX_LENGTH = 64;
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)[T_ -]?([0-2]\\d)([0-5]\\d)([0-5]\\d.*)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?<![\\d:+])(\\d{1,9}):(\\d\\d)(?::(\\d\\d))?(?:[.,](\\d+)|:(\\d{3}))? ?(?:([ap])\\.?m\\.?)? ?(?:z|utc|gmt|uhr)? ?(?:([-+]\\d\\d):?(\\d\\d)?)?$");
  private static final Pattern WEEKDAY =
      Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ");
  private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d)");
  private static final Pattern DAY_AND_NAME =
      Pattern.compile("(\\d\\d?)[-/. ]+(\\p{L}{3,})[-/., ]+(\\d{4}|\\d\\d)");
  private static final Pattern NAME_AND_DAY =
      Pattern.compile("(\\p{L}{3,})[-/. ]+(\\d\\d?)[-/, ]+(\\d{4})");

  static Optional<Moment> parse(String cell) {
    if (cell.length() > MAX_LENGTH) {
      return Optional.empty();
    }
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).strip();
    Matcher compact = COMPACT.matcher(text);
    text = compact.matches() ? compact.replaceFirst("$1-$2-$3 $4:$5:$6") : text;
    Matcher clock = CLOCK.matcher(text);
    boolean timed = clock.find();
    String day =
        (timed ? text.substring(0, clock.start()) : text).replaceFirst("(?:T| at |[ ,_]+)$", "");
    if (timed && day.isEmpty()) {
      return Optional.of(
          new Moment(
              List.of(),
              false,
              seconds(clock),
              clock.group(3) == null && clock.group(4) == null && clock.group(6) == null));
    }
    return date(WEEKDAY.matcher(day).replaceFirst(""), timed ? seconds(clock) : BigDecimal.ZERO);
  }

  /** Seconds since 1970, or since midnight without a date; null if there is no such date. */
  @Nullable BigDecimal seconds(boolean monthFirst) {
    if (date.isEmpty()) {
      return clock;
    }
    boolean swapped = openOrder && monthFirst;
    try {
      return clock.add(
          BigDecimal.valueOf(
              86400
                  * LocalDate.of(date.get(0), date.get(swapped ? 2 : 1), date.get(swapped ? 1 : 2))
                      .toEpochDay()));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static BigDecimal seconds(Matcher clock) {
    long first = Long.parseLong(clock.group(1));
    long second = Long.parseLong(clock.group(2));
    var fraction =
        new BigDecimal(
            "0." + requireNonNullElse(clock.group(4), requireNonNullElse(clock.group(5), "0")));
    if (clock.group(3) == null && clock.group(4) != null) {
      return fraction.add(BigDecimal.valueOf(60 * first + second));
    }
    long hours =
        clock.group(6) == null
            ? first
            : first % 12 + (clock.group(6).equalsIgnoreCase("p") ? 12 : 0);
    String zone = requireNonNullElse(clock.group(7), "0");
    long offset =
        60 * Long.parseLong(zone)
            + (zone.startsWith("-") ? -1 : 1)
                * Long.parseLong(requireNonNullElse(clock.group(8), "0"));
    return fraction.add(
        BigDecimal.valueOf(
            3600 * hours
                + 60 * (second - offset)
                + Long.parseLong(requireNonNullElse(clock.group(3), "0"))));
  }

  private static Optional<Moment> date(String text, BigDecimal clock) {
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches()) {
      return of(parts.group(1), parts.group(2), parts.group(3), false, clock);
    }
    if (parts.usePattern(YEAR_LAST).matches()) {
      return of(parts.group(4), parts.group(3), parts.group(1), !parts.group(2).equals("."), clock);
    }
    if (parts.usePattern(DAY_AND_NAME).matches()) {
      return of(parts.group(3), parts.group(2), parts.group(1), false, clock);
    }
    return parts.usePattern(NAME_AND_DAY).matches()
        ? of(parts.group(3), parts.group(1), parts.group(2), false, clock)
        : Optional.empty();
  }

  private static Optional<Moment> of(
      String year, String month, String day, boolean openOrder, BigDecimal clock) {
    Optional<Integer> number =
        Character.isDigit(month.charAt(0))
            ? Optional.of(Integer.parseInt(month))
            : month(month.toLowerCase(Locale.ROOT));
    return number.map(
        m ->
            new Moment(
                List.of(
                    Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0),
                    m,
                    Integer.parseInt(day)),
                openOrder,
                clock,
                false));
  }

  private static Optional<Integer> month(String start) {
    return Stream.of(Locale.ENGLISH, Locale.GERMAN, Locale.FRENCH)
        .flatMap(
            locale ->
                Stream.of(Month.values())
                    .filter(
                        month ->
                            month
                                .getDisplayName(TextStyle.FULL, locale)
                                .toLowerCase(Locale.ROOT)
                                .startsWith(start)))
        .findFirst()
        .map(Month::getValue);
  }
}
