package org.ngrcfmi.export.internal;

import java.text.Normalizer;
import java.util.regex.Pattern;
import org.apache.commons.text.WordUtils;

/** Any text or number, in a form that C takes as nothing else. */
public final class CText {
  /** Whole numbers below this are ints on every target, and read best as such. */
  private static final double SMALL_WHOLE = 1e9;

  private static final int COMMENT_WIDTH = 92;

  private static final Pattern FOREIGN_LETTER = Pattern.compile("[\\p{L}&&[^A-Za-z]]");

  private CText() {}

  /**
   * ASCII letters and digits, with single underscores between them. Accents are dropped, and other
   * letters are spelt by their code, as u03b8 is theta. It may be empty.
   */
  public static String word(String text) {
    return FOREIGN_LETTER
        .matcher(Normalizer.normalize(text, Normalizer.Form.NFD).replaceAll("\\p{M}", ""))
        .replaceAll(letter -> "u%04x".formatted(letter.group().codePointAt(0)))
        .replaceAll("[^A-Za-z0-9]+", "_")
        .replaceAll("^_|_$", "");
  }

  /** The inside of a comment, on one line, with no trigraph and nothing that ends or nests it. */
  public static String remark(String text) {
    return text.replaceAll("[\\p{C}\\p{Z}]+", " ")
        .replaceAll("(?<=\\*)(?=/)|(?<=/)(?=\\*)|(?<=\\?)(?=\\?)", " ")
        .strip();
  }

  /** A whole comment, whose lines are indented. */
  public static String comment(String indent, String text) {
    return WordUtils.wrap(
            "/* " + remark(text), COMMENT_WIDTH - indent.length(), "\n" + indent + "   ", false)
        .transform(lines -> indent + lines + " */");
  }

  /** A constant with exactly these bits. C does not promise that of a decimal fraction. */
  public static String exact(double value) {
    if (Double.isNaN(value)) {
      return "(double)NAN";
    }
    if (Double.isInfinite(value)) {
      return value > 0 ? "(double)INFINITY" : "-(double)INFINITY";
    }
    boolean whole = Math.abs(value) < SMALL_WHOLE && Double.compare(value, (int) value) == 0;
    return whole ? Integer.toString((int) value) : Double.toHexString(value);
  }
}
