package org.ngrcfmi.export.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Set;
import java.util.regex.Pattern;

/** Puts any text into Modelica source so that it stays a name or a string. */
public final class ModelicaText {
  private static final String IDENTIFIER = "(?:[A-Za-z_]\\w*+|'(?:[^'\\\\\\r\\n]|\\\\.)++')";
  private static final String ELEMENT = IDENTIFIER + "(?:\\[\\d+(?:, ?\\d+)*])?";
  private static final Pattern NAME = Pattern.compile(IDENTIFIER + "(?:\\." + IDENTIFIER + ")*");
  private static final Pattern REFERENCE = Pattern.compile(ELEMENT + "(?:\\." + ELEMENT + ")*");
  private static final Set<String> KEYWORDS =
      Set.of(
          """
          algorithm and annotation block break class connect connector constant constrainedby der
          discrete each else elseif elsewhen encapsulated end enumeration equation expandable
          extends external false final flow for function if import impure in initial inner input
          loop model not operator or outer output package parameter partial protected public pure
          record redeclare replaceable return stream then true type when while within"""
              .split("\\s+"));

  private ModelicaText() {}

  /** Whether it is an identifier that needs no quotes. */
  public static boolean isPlain(String text) {
    return text.matches("[A-Za-z_]\\w*") && !KEYWORDS.contains(text);
  }

  /** Whether it is identifiers joined by dots, as a class's name is. */
  public static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  /** Whether it is such a name with constant subscripts, as a variable's may be. */
  public static boolean isReference(String text) {
    return REFERENCE.matcher(text).matches();
  }

  /**
   * Quoted if need be. What a quoted identifier cannot hold is written as in a URL: a percent sign
   * and two digits for each byte.
   */
  public static String identifier(String name) {
    if (isPlain(name)) {
      return name;
    }
    var text = new StringBuilder("'");
    for (byte letter : name.getBytes(UTF_8)) {
      boolean allowed = letter >= ' ' && letter <= '~' && letter != '`';
      text.append(letter == '\'' || letter == '\\' ? "\\" : "");
      text.append(allowed ? String.valueOf((char) letter) : "%%%02X".formatted(letter));
    }
    return text.append('\'').toString();
  }

  /** A string literal. */
  public static String string(String text) {
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"' + escaped.replaceAll("[\\p{Cntrl}&&[^\\n]]", " ") + '"';
  }
}
