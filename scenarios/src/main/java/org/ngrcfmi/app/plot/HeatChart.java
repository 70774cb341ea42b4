package org.ngrcfmi.app.plot;

import java.util.List;
import java.util.stream.Stream;
import org.ngrcfmi.data.Numbers;

/** Draws a table of values as shaded cells, each with its number. Darker is higher. */
final class HeatChart {
  private static final double CELL_HEIGHT = 26;
  private static final double CELL_WIDTH = 62;
  private static final double MIN_HEIGHT = 150;
  private static final int[] LIGHT = {247, 251, 255};
  private static final int[] DARK = {8, 60, 130};
  private static final String MISSING = "#dddddd";

  private HeatChart() {}

  static String draw(Plot.Heat plot) {
    var x = new Scale(plot.x(), Stream.empty());
    var y = new Scale(plot.y(), Stream.empty());
    var shade = new Scale(plot.value(), plot.cells().stream().flatMap(List::stream));
    int columns = plot.x().categories().size();
    int rows = plot.y().categories().size();
    double width = Math.max(Frame.WIDTH / columns, Math.max(CELL_WIDTH, x.labelWidth() + 8));
    double height = Math.max(MIN_HEIGHT / rows, CELL_HEIGHT);
    var frame =
        new Frame(44 + y.labelWidth(), Frame.TOP + 16, columns * width, rows * height, x, y);
    var canvas =
        new Canvas(
            Math.max(Canvas.titleWidth(plot.title()), frame.right() + 20),
            frame.bottom() + Frame.BELOW,
            plot.title());
    boolean gaps = false;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        Double value = plot.cells().get(row).get(column);
        double share = value != null && shade.shows(value) ? shade.share(value) : 0;
        double left = frame.across(column) - width / 2;
        double top = frame.up(row) - height / 2;
        canvas.box(left, top, width - 1, height - 1, value == null ? MISSING : colour(share));
        String text = value == null ? "–" : Numbers.rounded(value, 2);
        String ink = share > 0.6 ? "#ffffff" : "#000000";
        canvas.text(frame.across(column), frame.up(row), "middle", ink, text);
        gaps |= value == null;
      }
    }
    String key = shade.label() + "; darker is higher" + (gaps ? ", grey has no value" : "");
    canvas.text(16, Frame.TOP - 2, "start", Canvas.INK, key);
    frame.drawXAxis(canvas);
    frame.drawYAxis(canvas);
    return canvas.finish();
  }

  private static String colour(double share) {
    var colour = new StringBuilder("#");
    for (int i = 0; i < LIGHT.length; i++) {
      colour.append("%02x".formatted(Math.round(LIGHT[i] + share * (DARK[i] - LIGHT[i]))));
    }
    return colour.toString();
  }
}
