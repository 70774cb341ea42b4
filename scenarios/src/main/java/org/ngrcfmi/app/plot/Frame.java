package org.ngrcfmi.app.plot;

import java.util.List;

/** The rectangle in which data is drawn, with its two scales. */
record Frame(double left, double top, double width, double height, Scale x, Scale y) {
  static final double TOP = 48;
  static final double WIDTH = 600;

  /** The room below a frame for the ticks and the label of the x axis. */
  static final double BELOW = 54;

  private static final String GRID = "#e4e4e4";
  private static final String MARK = "#666666";

  /** A frame of the usual width, with room on its left for the y axis. */
  static Frame of(double top, double height, Scale x, Scale y) {
    return new Frame(44 + y.labelWidth(), top, WIDTH, height, x, y);
  }

  double right() {
    return left + width;
  }

  double bottom() {
    return top + height;
  }

  double across(double value) {
    return left + width * x.share(value);
  }

  double up(double value) {
    return bottom() - height * y.share(value);
  }

  void drawGrid(Canvas canvas) {
    x.ticks().forEach(t -> canvas.line(across(t.value()), top, across(t.value()), bottom(), GRID));
    y.ticks().forEach(t -> canvas.line(left, up(t.value()), right(), up(t.value()), GRID));
    canvas.line(left, top, left, bottom(), Canvas.INK);
    canvas.line(left, bottom(), right(), bottom(), Canvas.INK);
  }

  void drawYAxis(Canvas canvas) {
    y.ticks().forEach(t -> canvas.text(left - 7, up(t.value()), "end", Canvas.INK, t.label()));
    canvas.upright(22, top + height / 2, y.label());
  }

  /** Leaves out labels that would run into the one before. */
  void drawXAxis(Canvas canvas) {
    double free = Double.NEGATIVE_INFINITY;
    for (Scale.Tick tick : x.ticks()) {
      double half = Canvas.CHARACTER * tick.label().length() / 2 + 2;
      if (across(tick.value()) - half >= free) {
        canvas.text(across(tick.value()), bottom() + 14, "middle", Canvas.INK, tick.label());
        free = across(tick.value()) + half;
      }
    }
    canvas.text(left + width / 2, bottom() + 36, "middle", Canvas.INK, x.label());
  }

  /** Dashed lines; of several with one label, only the first is labelled. */
  void drawMarks(Canvas canvas, List<Plot.Mark> marks, boolean labelled) {
    String previous = "";
    for (Plot.Mark mark : marks) {
      double at = across(mark.x());
      canvas.path(Canvas.to('M', at, top) + Canvas.to('L', at, bottom()), MARK, 0.8, "2 4");
      if (labelled && !mark.label().equals(previous)) {
        canvas.text(at, top - 9, "middle", MARK, mark.label());
      }
      previous = mark.label();
    }
  }
}
