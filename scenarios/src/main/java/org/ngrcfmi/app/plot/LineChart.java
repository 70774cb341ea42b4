package org.ngrcfmi.app.plot;

import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.app.plot.Plot.Curve;

/** Draws curves with their intervals, and a legend on the right. */
final class LineChart {
  private static final double HEIGHT = 340;
  private static final double LEGEND_ROW = 20;
  private static final double LEGEND_INDENT = 54;

  /** Over categories, series stand this many pixels apart and are not joined. */
  private static final double DODGE = 14;

  private LineChart() {}

  static String draw(Plot.Lines plot) {
    List<Curve> series = plot.series();
    var x = new Scale(plot.x(), series.stream().flatMap(curve -> curve.x().stream()));
    var y =
        new Scale(
            plot.y(),
            series.stream()
                .flatMap(c -> Stream.of(c.y(), c.low(), c.high()))
                .flatMap(List::stream));
    Frame frame = Frame.of(Frame.TOP, HEIGHT, x, y);
    int longest = series.stream().mapToInt(curve -> curve.label().length()).max().orElse(0);
    var canvas =
        new Canvas(
            Math.max(
                Canvas.titleWidth(plot.title()),
                frame.right() + LEGEND_INDENT + Canvas.CHARACTER * longest + 8),
            Frame.TOP + Math.max(HEIGHT, LEGEND_ROW * series.size()) + Frame.BELOW,
            plot.title());
    frame.drawGrid(canvas);
    frame.drawXAxis(canvas);
    frame.drawYAxis(canvas);
    frame.drawMarks(canvas, plot.marks(), true);
    boolean joined = plot.x().categories().isEmpty();
    for (int i = 0; i < series.size(); i++) {
      Pen pen = Pen.number(i);
      double shift = joined ? 0 : DODGE * (i - (series.size() - 1) / 2.0);
      drawCurve(canvas, frame, series.get(i), pen, shift, joined);
      drawLegend(canvas, frame.right(), Frame.TOP + LEGEND_ROW * (i + 0.5), series.get(i), pen);
    }
    return canvas.finish();
  }

  private static void drawCurve(
      Canvas canvas, Frame frame, Curve curve, Pen pen, double shift, boolean joined) {
    var line = new StringBuilder();
    char command = 'M';
    for (int i = 0; i < curve.x().size(); i++) {
      Double value = curve.y().get(i);
      if (value == null || !frame.y().shows(value) || !frame.x().shows(curve.x().get(i))) {
        command = 'M';
        continue;
      }
      double x = frame.across(curve.x().get(i)) + shift;
      line.append(Canvas.to(command, x, frame.up(value)));
      command = joined ? 'L' : 'M';
      pen.drawSymbol(canvas, x, frame.up(value));
      Double low = curve.low().isEmpty() ? null : curve.low().get(i);
      Double high = curve.high().isEmpty() ? null : curve.high().get(i);
      if (low != null && high != null && frame.y().shows(low) && frame.y().shows(high)) {
        canvas.line(x, frame.up(low), x, frame.up(high), pen.colour());
      }
    }
    canvas.path(line, pen.colour(), 1.6, pen.dashes());
  }

  private static void drawLegend(Canvas canvas, double x, double y, Curve curve, Pen pen) {
    if (!curve.label().isEmpty()) {
      canvas.path(Canvas.to('M', x + 16, y) + "h30", pen.colour(), 1.6, pen.dashes());
      pen.drawSymbol(canvas, x + 31, y);
      canvas.text(x + LEGEND_INDENT, y, "start", Canvas.INK, curve.label());
    }
  }
}
