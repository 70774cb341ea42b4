package org.ngrcfmi.data;

import com.fasterxml.jackson.core.io.NumberInput;
import java.text.Normalizer;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a file spells numbers: its decimal mark, and with that its thousands mark. */
enum NumberStyle {
  POINT('.', ','),
  COMMA(',', '.');

  private static final Set<String> MISSING =
      Set.of("", "nan", "-nan", "na", "n/a", "null", "none", "-", "nan(ind)", "-nan(ind)");
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern INFINITE = Pattern.compile("[+-]?(inf|infinity|∞)");

  /** Negative numbers as (0.5) or 0.5-. A lone (1) is a unit. */
  private static final Pattern ACCOUNTING =
      Pattern.compile("^(?:\\((?!1\\))(\\d[\\d.,]*+)\\)|(\\d[\\d.,]*+)-)$");

  private final char mark;
  private final char thousands;
  private final Pattern grouped;

  NumberStyle(char mark, char thousands) {
    this.mark = mark;
    this.thousands = thousands;
    this.grouped =
        Pattern.compile(
            "([+-]?[1-9]\\d{0,2}(?:[ '’" + thousands + "]\\d{3})++)([" + mark + "]\\d*)?");
  }

  /** The cell's value: NaN where it says that there is none, 1 and 0 for true and false. */
  OptionalDouble parse(String cell) {
    if (cell.isEmpty()) {
      return OptionalDouble.of(Double.NaN);
    }
    if (isPlain(cell)) {
      try {
        return OptionalDouble.of(NumberInput.parseDouble(cell.replace(mark, '.'), true));
      } catch (NumberFormatException e) {
        return OptionalDouble.empty();
      }
    }
    String text =
        Normalizer.normalize(cell, Normalizer.Form.NFKC)
            .replace('−', '-')
            .toLowerCase(Locale.ROOT)
            .strip();
    if (MISSING.contains(text) || text.startsWith("#")) {
      return OptionalDouble.of(Double.NaN);
    }
    if (INFINITE.matcher(text).matches()) {
      return OptionalDouble.of(
          text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }
    if (text.equals("true") || text.equals("false")) {
      return OptionalDouble.of(text.equals("true") ? 1 : 0);
    }
    text = ACCOUNTING.matcher(text).replaceFirst("-$1$2");
    Matcher groups = grouped.matcher(text);
    if (groups.matches()) {
      text = groups.group(1).replaceAll("[^-\\d]", "") + text.substring(groups.end(1));
    }
    String digits = text.replace(mark, '.');
    return text.indexOf(thousands) < 0 && PLAIN.matcher(digits).matches()
        ? OptionalDouble.of(Double.parseDouble(digits))
        : OptionalDouble.empty();
  }

  String write(double value) {
    return Numbers.exact(value).replace('.', mark);
  }

  /** Whether the cell is a finite number in either style. */
  static boolean isNumber(String cell) {
    return Double.isFinite(POINT.parse(cell).orElse(Double.NaN))
        || Double.isFinite(COMMA.parse(cell).orElse(Double.NaN));
  }

  private boolean isPlain(String cell) {
    boolean digit = false;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digit = true;
      } else if (c == '-' && i == cell.length() - 1) {
        return false;
      } else if (c != mark && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return false;
      }
    }
    return digit;
  }
}
