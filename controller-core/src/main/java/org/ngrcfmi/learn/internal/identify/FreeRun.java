package org.ngrcfmi.learn.internal.identify;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/** A twin's run under recorded inputs, which sees the recorded signals only up to its start. */
public final class FreeRun {
  private static final int ITERATIONS = 3;

  private FreeRun() {}

  /** Predicts the rows after {@code from}, up to {@code to}. */
  static Series of(DrivenTwin twin, Run run, int from, int to, int window) {
    return new DrivenModel(twin).freeRun(start(twin, run, from, window), run.inputs(), from, to);
  }

  /**
   * The point from which a run goes on at a row.
   *
   * @param window over how many earlier steps the state is fitted to the record, which averages
   *     noise away; with 0, the state is the recorded samples
   */
  public static double[] start(DrivenTwin twin, Run run, int row, int window) {
    Taps taps = Taps.of(twin);
    int first = Math.max(twin.taps() - 1, row - window);
    if (row - first <= 1) {
      return taps.point(run, row);
    }
    var model = new DrivenModel(twin);
    double[] priorWeights = twin.signals().stream().mapToDouble(signal -> 1).toArray();
    List<Stretch> before = List.of(new Stretch(0, first, row));
    var segment =
        new Segments(List.of(run), before, taps, window, twin.signalSpreads(), priorWeights);
    double[] point = segment.start(0, segment.fittedOffsets(model, ITERATIONS, 0));
    model.freeRun(point, run.inputs(), first, row);
    return point;
  }

  /**
   * Whether a twin stops drifting, near its data, under constant inputs a little to each side of
   * their means.
   */
  public static boolean settles(DrivenTwin twin, List<Double> start, int steps) {
    Series signals =
        Series.repeat(steps + 1, start.stream().mapToDouble(Double::doubleValue).toArray());
    return DoubleStream.of(-0.5, 0.5)
        .allMatch(
            side -> {
              double[] inputs =
                  twin.inputSpreads().stream()
                      .mapToDouble(u -> u.mean() + side * u.deviation())
                      .toArray();
              Series run = of(twin, Run.at(signals, inputs), 0, steps, 0);
              List<Spread> early = Spread.ofColumns(List.of(run.slice(steps / 2, 3 * steps / 4)));
              List<Spread> late = Spread.ofColumns(List.of(run.tail(steps / 4)));
              return IntStream.range(0, run.columns())
                  .allMatch(
                      s -> {
                        Spread box = twin.signalSpreads().get(s);
                        return box.widthsOutside(late.get(s).mean()) < 1
                            && Math.abs(late.get(s).mean() - early.get(s).mean())
                                < 0.02 * box.width();
                      });
            });
  }

  /** A run in which each row has the next row's inputs, as a twin with feed-through takes them. */
  static Run leading(Run run) {
    var inputs = new Series.Builder(run.inputs().columns(), run.samples());
    inputs.addAll(run.inputs().slice(1, run.samples()));
    inputs.addAll(run.inputs().tail(1));
    return new Run(run.signals(), inputs.build());
  }
}
