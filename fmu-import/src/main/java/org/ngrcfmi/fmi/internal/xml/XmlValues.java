package org.ngrcfmi.fmi.internal.xml;

import java.util.Locale;

/** Numbers and Booleans, also as exporters spell them that print with C, Java or Python. */
public final class XmlValues {
  private XmlValues() {}

  /** The spelling that XML Schema has for an infinity, NaN or a Boolean. Other text stays. */
  public static String canonical(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "inf", "+inf", "infinity", "+infinity", "1.#inf" -> "INF";
      case "-inf", "-infinity", "-1.#inf" -> "-INF";
      case "nan", "-nan" -> "NaN";
      case "true" -> "true";
      case "false" -> "false";
      default -> text;
    };
  }

  public static double number(String text) {
    return Double.parseDouble(canonical(text).replace("INF", "Infinity"));
  }

  public static boolean isTrue(String text) {
    return canonical(text).strip().matches("true|1");
  }
}
