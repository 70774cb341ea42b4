package org.ngrcfmi.data;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/** What loggers write in place of a number. */
final class Words {
  private static final Set<String> ON =
      Set.of(
          "on", "open", "opened", "run", "running", "started", "start", "yes", "high", "active",
          "enabled", "ein", "an", "auf", "ja", "wahr", "vrai", "marche");
  private static final Set<String> OFF =
      Set.of(
          "off",
          "closed",
          "close",
          "stop",
          "stopped",
          "no",
          "low",
          "inactive",
          "disabled",
          "aus",
          "zu",
          "nein",
          "falsch",
          "faux",
          "arrêt");

  /** Text with no digit, or a fault with its code. Other text with digits may be a wrong number. */
  private static final Pattern STATUS =
      Pattern.compile("(?is)\\D+|\\[-?\\d+] .+|(quality|bad|err|fault|fail).*");

  private Words() {}

  /** 1 for "on" and its like, and 0 for "off". */
  static OptionalDouble state(String cell) {
    String word = cell.toLowerCase(Locale.ROOT);
    return ON.contains(word)
        ? OptionalDouble.of(1)
        : OFF.contains(word) ? OptionalDouble.of(0) : OptionalDouble.empty();
  }

  /** Whether a cell that is no number says why, as "I/O Timeout" does. */
  static boolean isStatus(String cell) {
    return STATUS.matcher(cell).matches();
  }
}
