package org.ngrcfmi.app.plot;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.ngrcfmi.app.plot.Plot.Curve;

/** Draws each cloud of dots in a panel of its own, all on the same scales. */
final class DotChart {
  private static final double HEIGHT = 250;
  private static final double GAP = 14;

  private DotChart() {}

  static String draw(Plot.Points plot) {
    List<Curve> series = plot.series();
    var x =
        new Scale(
            plot.x(),
            Stream.concat(
                series.stream().flatMap(curve -> curve.x().stream()),
                plot.marks().stream().map(Plot.Mark::x)));
    var y = new Scale(plot.y(), series.stream().flatMap(curve -> curve.y().stream()));
    double top = Frame.TOP + GAP;
    Frame last = Frame.of(top + (series.size() - 1) * (HEIGHT + GAP), HEIGHT, x, y);
    int longest = series.stream().mapToInt(curve -> curve.label().length()).max().orElse(0);
    double width = last.right() + 24 + Canvas.CHARACTER * longest;
    var canvas =
        new Canvas(
            Math.max(Canvas.titleWidth(plot.title()), width),
            last.bottom() + Frame.BELOW,
            plot.title());
    for (int i = 0; i < series.size(); i++) {
      Frame frame = Frame.of(top + i * (HEIGHT + GAP), HEIGHT, x, y);
      frame.drawGrid(canvas);
      frame.drawYAxis(canvas);
      frame.drawMarks(canvas, plot.marks(), i == 0);
      canvas.path(dots(frame, series.get(i)), Pen.number(i).colour(), 1.8, "");
      canvas.text(frame.right() + 12, frame.top() + 10, "start", Canvas.INK, series.get(i).label());
    }
    last.drawXAxis(canvas);
    return canvas.finish();
  }

  /** Strokes of no length, whose round ends are the dots; one for each half pixel in height. */
  private static String dots(Frame frame, Curve curve) {
    Set<String> dots = new LinkedHashSet<>();
    for (int i = 0; i < curve.x().size(); i++) {
      Double value = curve.y().get(i);
      if (value != null) {
        double y = Math.rint(2 * frame.up(value)) / 2;
        dots.add(Canvas.to('M', frame.across(curve.x().get(i)), y) + "h0");
      }
    }
    return String.join("", dots);
  }
}
