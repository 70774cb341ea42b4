package org.ngrcfmi.app.plot;

import java.util.List;

/** How one series is drawn. Colour is never all that tells two series apart. */
record Pen(String colour, String dashes, String symbol) {
  /** The palette of Okabe and Ito, less its yellow. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  private static final List<String> DASHES = List.of("", "7 5", "1 4");

  /** Square, diamond, triangle, cross and plus, as path data relative to their middle. */
  private static final List<String> SYMBOLS =
      List.of(
          "m-3 -3h6v6h-6z",
          "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
          "m0 -4l4 7h-8z",
          "m-3 -3l6 6m0 -6l-6 6",
          "m-4 0h8m-4 -4v8");

  static Pen number(int index) {
    return new Pen(
        COLOURS.get(index % COLOURS.size()),
        DASHES.get(index / COLOURS.size() % DASHES.size()),
        SYMBOLS.get(index % SYMBOLS.size()));
  }

  void drawSymbol(Canvas canvas, double x, double y) {
    canvas.path(Canvas.to('M', x, y) + symbol, colour, 1.4, "");
  }
}
