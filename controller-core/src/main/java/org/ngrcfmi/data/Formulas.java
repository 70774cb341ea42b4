package org.ngrcfmi.data;

import java.util.regex.Pattern;

/** Keeps a spreadsheet from running text as a formula, by the apostrophe that marks text there. */
final class Formulas {
  private static final Pattern FORMULA = Pattern.compile("(?s)[\\t\\r].*|\\s*+[-=+@－＝＋＠].*");
  private static final Pattern NUMBER = Pattern.compile("[-+][\\d.]++([eE][-+]?\\d++)?");

  /** A quoted identifier of Modelica begins with an apostrophe of its own. */
  private static final Pattern IDENTIFIER = Pattern.compile("(?s)'[^']*+'([.\\[].*)?");

  private Formulas() {}

  static String guarded(String text) {
    return FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches() ? "'" + text : text;
  }

  static String unguarded(String text) {
    return text.startsWith("'")
            && !IDENTIFIER.matcher(text).matches()
            && guarded(text.substring(1)).equals(text)
        ? text.substring(1)
        : text;
  }
}
