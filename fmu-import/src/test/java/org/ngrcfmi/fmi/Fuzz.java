package org.ngrcfmi.fmi;

import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Seeded damage to XML. */
public final class Fuzz {
  private static final List<String> VALUES =
      List.of(
          "",
          "0",
          "-1",
          "1",
          "2",
          "99999999999999999999",
          "NaN",
          "1e400",
          "x",
          "a",
          "true",
          "1 2 3",
          "input",
          "output");
  private static final Pattern SPOT =
      Pattern.compile("=([\"'])[^\"']*\\1|<\\w[^<>]*/>| \\w+=([\"'])[^\"']*\\2(?=/)");

  private Fuzz() {}

  /** Changes values of attributes, and drops or doubles attributes and empty elements. */
  public static String damage(String xml, Random random) {
    String text = xml;
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      Matcher spot = SPOT.matcher(text);
      if (spot.find(random.nextInt(text.length()))) {
        String changed =
            spot.group().startsWith("=")
                ? "='" + VALUES.get(random.nextInt(VALUES.size())) + "'"
                : spot.group().repeat(random.nextInt(4) == 0 ? 2 : 0);
        text = text.substring(0, spot.start()) + changed + text.substring(spot.end());
      }
    }
    return text;
  }
}
