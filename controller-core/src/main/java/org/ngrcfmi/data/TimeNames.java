package org.ngrcfmi.data;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What columns of time and their units are called. */
final class TimeNames {
  private static final String TIME =
      "(?:t|ts|(?i:(?:(?:elapsed|sim|unix|epoch|utc|local|date|rel|source|server|event|sample|log)?[ _.-]?)time(?:[ _]?(?:stamp|string))?|t_stamp|tout|zeit|uhrzeit|zeitstempel|temps|elapsed|epoch|unix))";

  /** Such as time, t_ms, timeMs, "Time / s" or "time in hours". */
  private static final Pattern NAME =
      Pattern.compile(TIME + "(?:(?:[ _/,]+(?:in[ _])?|(?<=\\w\\w)(?=\\p{Lu}\\p{Ll}))(\\p{L}+))?");

  private static final Pattern DATE = Pattern.compile("(?i)date|datum");
  private static final Pattern NO_UNIT = Pattern.compile("(?i)|-|1|utc|gmt|local|unix|epoch");

  private static final Map<String, Double> UNITS =
      Map.of(
          "ns|nsec|nanos|nanoseconds?",
          1e-9,
          "[uµμ]s|[uµμ]sec|micros|microseconds?",
          1e-6,
          "ms|msecs?|millis|milliseconds?",
          1e-3,
          "s|secs?|seconds?|sek|sekunden",
          1.0,
          "mins?|minutes?|minuten",
          60.0,
          "h|hrs?|hours?|std|stunden",
          3600.0,
          "d|days?|tage",
          86400.0);

  private static final Map<Pattern, Double> PATTERNS =
      UNITS.entrySet().stream()
          .collect(
              Collectors.toMap(
                  unit -> Pattern.compile(unit.getKey(), Pattern.CASE_INSENSITIVE),
                  Map.Entry::getValue));

  private TimeNames() {}

  /**
   * Whether a column of this name holds time. A capital T is more often a temperature, and t_min
   * its least.
   */
  static boolean isTime(String name) {
    Matcher parts = NAME.matcher(name);
    return name.matches("(?i)seconds|millis")
        || (parts.matches()
            && !name.equals("t_min")
            && (parts.group(1) == null
                || isNoUnit(parts.group(1))
                || seconds(parts.group(1)).isPresent()));
  }

  static boolean isDate(String name) {
    return DATE.matcher(name).matches();
  }

  /** The unit that a time column's name ends with, or nothing. */
  static String unitIn(String name) {
    Matcher parts = NAME.matcher(name);
    return seconds(name).isPresent() && isTime(name)
        ? name
        : isTime(name) && parts.matches() && parts.group(1) != null ? parts.group(1) : "";
  }

  static boolean isNoUnit(String text) {
    return NO_UNIT.matcher(text).matches();
  }

  /** How many seconds a unit has. */
  static Optional<Double> seconds(String unit) {
    return PATTERNS.entrySet().stream()
        .filter(known -> known.getKey().matcher(unit).matches())
        .map(Map.Entry::getValue)
        .findAny();
  }
}
