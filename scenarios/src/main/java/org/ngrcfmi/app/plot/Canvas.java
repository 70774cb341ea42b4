package org.ngrcfmi.app.plot;

import java.util.Locale;

/** An SVG document under construction. Coordinates are pixels from the top left. */
final class Canvas {
  /** The width of a character at the usual size, generously. */
  static final double CHARACTER = 7.2;

  static final String INK = "#222222";

  private final StringBuilder svg = new StringBuilder();

  Canvas(double width, double height, String title) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$.0f' height='%2$.0f'"
            + " viewBox='0 0 %1$.0f %2$.0f' role='img' font-family='sans-serif' font-size='12'>",
        width, height);
    add("<title>%s</title>", escape(title));
    box(0, 0, width, height, "#ffffff");
    add("<text x='16' y='26' font-size='15' font-weight='bold'>%s</text>", escape(title));
  }

  /** The width that a title needs. */
  static double titleWidth(String title) {
    return 32 + 1.25 * CHARACTER * title.length();
  }

  void box(double x, double y, double width, double height, String colour) {
    add(
        "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>",
        x, y, width, height, colour);
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    add("<path d='M%.1f %.1fL%.1f %.1f' stroke='%s'/>", x1, y1, x2, y2, colour);
  }

  /** Strokes path data, with round ends. An empty {@code dashes} is a solid line. */
  void path(CharSequence data, String colour, double width, String dashes) {
    add(
        "<path d='%s' fill='none' stroke='%s' stroke-width='%.1f' stroke-linecap='round'%s/>",
        data, colour, width, dashes.isEmpty() ? "" : " stroke-dasharray='" + dashes + "'");
  }

  /** Text that is centred on y; {@code anchor} is start, middle or end. */
  void text(double x, double y, String anchor, String colour, String text) {
    add(
        "<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>",
        x, y + 4, anchor, colour, escape(text));
  }

  /** Text that runs upwards, centred on the point. */
  void upright(double x, double y, String text) {
    add(
        "<text transform='translate(%.1f %.1f) rotate(-90)' text-anchor='middle'>%s</text>",
        x, y, escape(text));
  }

  String finish() {
    return svg + "</svg>\n";
  }

  /** A command of path data, such as M or L, with its point. */
  static String to(char command, double x, double y) {
    return String.format(Locale.ROOT, "%c%.1f %.1f", command, x, y);
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
  }
}
