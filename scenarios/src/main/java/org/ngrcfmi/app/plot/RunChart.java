package org.ngrcfmi.app.plot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Draws evenly sampled signals with their predictions, and under each the residuals.
 *
 * @param labels of the predictions, the most important first
 */
public record RunChart(
    String title,
    String timeLabel,
    double start,
    double step,
    List<String> labels,
    List<Panel> panels) {
  private static final double LEFT = 110;
  private static final double WIDTH = 900;
  private static final double TOP = 72;
  private static final double RUN_HEIGHT = 240;
  private static final double RESIDUAL_HEIGHT = 130;
  private static final double GAP = 18;
  private static final String RECORDED = "#b0b0b0";

  /** One signal. A prediction is NaN where there is none. */
  @SuppressWarnings("ArrayRecordComponent") // Runs are long, and are only read.
  public record Panel(String signal, double[] recorded, List<double[]> predicted) {}

  public String svg() {
    double each = RUN_HEIGHT + GAP + RESIDUAL_HEIGHT + Frame.BELOW;
    var canvas = new Canvas(LEFT + WIDTH + 30, TOP + each * panels.size(), title);
    double x = drawKey(canvas, LEFT, RECORDED, 3, "recorded");
    for (int i = 0; i < labels.size(); i++) {
      x = drawKey(canvas, x, Pen.number(i).colour(), thickness(i), labels.get(i));
    }
    for (int p = 0; p < panels.size(); p++) {
      draw(canvas, panels.get(p), TOP + each * p);
    }
    return canvas.finish();
  }

  private void draw(Canvas canvas, Panel panel, double top) {
    double[] recorded = panel.recorded();
    var time =
        new Scale(
            Plot.Axis.linear(timeLabel), Stream.of(start, start + step * (recorded.length - 1)));
    // A model that runs away must not flatten the others, so it leaves the frame.
    DoubleSummaryStatistics range = Arrays.stream(recorded).summaryStatistics();
    double reach =
        range.getMax() > range.getMin() ? range.getMax() - range.getMin() : Double.MAX_VALUE;
    Stream<Double> levels =
        Stream.concat(Stream.of(recorded), panel.predicted().stream())
            .flatMap(
                values -> ends(values, range.getMin() - reach / 2, range.getMax() + reach / 2));
    var run =
        new Frame(
            LEFT,
            top,
            WIDTH,
            RUN_HEIGHT,
            time,
            new Scale(Plot.Axis.linear(panel.signal()), levels));
    List<double[]> residuals =
        panel.predicted().stream()
            .map(
                values ->
                    IntStream.range(0, values.length)
                        .mapToDouble(i -> recorded[i] - values[i])
                        .toArray())
            .toList();
    var below =
        new Frame(
            LEFT,
            run.bottom() + GAP,
            WIDTH,
            RESIDUAL_HEIGHT,
            time,
            new Scale(
                Plot.Axis.linear("recorded − predicted"),
                residuals.stream().flatMap(values -> ends(values, -reach, reach))));
    for (Frame frame : List.of(run, below)) {
      frame.drawGrid(canvas);
      frame.drawYAxis(canvas);
    }
    below.drawXAxis(canvas);
    canvas.path(line(run, recorded), RECORDED, 3, "");
    for (int i = labels.size() - 1; i >= 0; i--) {
      canvas.path(line(run, panel.predicted().get(i)), Pen.number(i).colour(), thickness(i), "");
      canvas.path(line(below, residuals.get(i)), Pen.number(i).colour(), thickness(i), "");
    }
  }

  /** Through the lowest and the highest value in each pixel's column, so that no peak is lost. */
  private CharSequence line(Frame frame, double[] values) {
    var path = new StringBuilder();
    int stride = (int) Math.ceil(values.length / WIDTH);
    char command = 'M';
    for (int from = 0; from < values.length; from += stride) {
      IntSummaryStatistics extremes =
          extremes(frame, values, from, Math.min(values.length, from + stride));
      if (extremes.getCount() == 0) {
        command = 'M';
        continue;
      }
      for (int i : IntStream.of(extremes.getMin(), extremes.getMax()).distinct().toArray()) {
        path.append(Canvas.to(command, frame.across(start + step * i), frame.up(values[i])));
        command = 'L';
      }
    }
    return path;
  }

  /** The positions of the lowest and the highest value that lie in the frame. */
  private static IntSummaryStatistics extremes(Frame frame, double[] values, int from, int to) {
    List<Integer> shown =
        IntStream.range(from, to)
            .filter(i -> Math.abs(frame.y().share(values[i]) - 0.5) <= 0.5)
            .boxed()
            .toList();
    Comparator<Integer> byValue = Comparator.comparingDouble(i -> values[i]);
    return Stream.of(shown.stream().min(byValue), shown.stream().max(byValue))
        .flatMap(Optional::stream)
        .mapToInt(Integer::intValue)
        .summaryStatistics();
  }

  private static Stream<Double> ends(double[] values, double low, double high) {
    DoubleSummaryStatistics all =
        Arrays.stream(values).filter(value -> value >= low && value <= high).summaryStatistics();
    return Stream.of(all.getMin(), all.getMax());
  }

  private static double thickness(int index) {
    return index == 0 ? 1.3 : 0.7;
  }

  private static double drawKey(
      Canvas canvas, double x, String colour, double width, String label) {
    canvas.path(Canvas.to('M', x, TOP - 22) + "h24", colour, width, "");
    canvas.text(x + 30, TOP - 22, "start", Canvas.INK, label);
    return x + 50 + Canvas.CHARACTER * label.length();
  }
}
