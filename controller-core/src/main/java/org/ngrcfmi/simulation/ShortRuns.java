package org.ngrcfmi.simulation;

import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;

/** A twin's free runs along a sample of short stretches of its own recordings. */
public final class ShortRuns {
  private static final int STEPS = 50;
  private static final int MAX_STARTS = 400;

  /** An error so small that only the features' shape is left in it, in deviations. */
  private static final double NEARLY_EXACT = 1e-3;

  /** Weights that fit noise alone lower the sum of squared errors by up to this many squares. */
  private static final double BY_CHANCE = 300;

  private record Start(Run run, int row, int end) {}

  private final Simulator twin;
  private final List<Start> starts;
  private final List<Series> predicted;

  public ShortRuns(Simulator twin, Recordings data) {
    this.twin = twin;
    int first = twin.usefulHistory() - 1;
    List<Start> all =
        data.runs().stream()
            .flatMap(
                run ->
                    IntStream.iterate(first, row -> row < run.samples() - 1, row -> row + STEPS)
                        .mapToObj(
                            row -> new Start(run, row, Math.min(run.samples() - 1, row + STEPS))))
            .toList();
    int count = Math.min(MAX_STARTS, all.size());
    starts =
        IntStream.range(0, count)
            .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
            .toList();
    predicted = starts.stream().map(s -> twin.freeRun(s.run(), s.row(), s.end())).toList();
  }

  /** The root-mean-square error, in the signals' deviations. */
  public double error() {
    return distance(
        starts.stream().map(s -> s.run().signals().slice(s.row() + 1, s.end() + 1)).toList());
  }

  /** The inputs that could stay at their means with no real change in these runs. */
  public List<String> idleInputs() {
    double error = error();
    long rows = starts.stream().mapToLong(s -> s.end() - s.row()).sum();
    double least =
        error < NEARLY_EXACT
            ? 3 * error
            : error * Math.min(0.1, Math.sqrt(BY_CHANCE / (double) rows));
    return IntStream.range(0, twin.inputs().size())
        .filter(
            input ->
                distance(starts.stream().map(start -> without(input, start)).toList()) <= least)
        .mapToObj(twin.inputs()::get)
        .toList();
  }

  private Series without(int input, Start start) {
    int first = start.row() + 1 - twin.usefulHistory();
    double[][] inputs = start.run().inputs().slice(first, start.end() + 1).toRows();
    for (double[] row : inputs) {
      row[input] = twin.inputSpreads().get(input).mean();
    }
    var held = new Run(start.run().signals().slice(first, start.end() + 1), Series.of(inputs));
    return twin.freeRun(held, start.row() - first, start.end() - first);
  }

  /** A row that only one side reaches counts as one deviation off. */
  private double distance(List<Series> others) {
    double squares = 0;
    long count = 0;
    for (int r = 0; r < starts.size(); r++) {
      Series a = predicted.get(r);
      Series b = others.get(r);
      for (int i = 0; i < Math.max(a.rows(), b.rows()); i++) {
        for (int s = 0; s < a.columns(); s++, count++) {
          double miss =
              i < Math.min(a.rows(), b.rows())
                  ? (a.get(i, s) - b.get(i, s)) / twin.signalSpreads().get(s).deviation()
                  : 1;
          squares += miss * miss;
        }
      }
    }
    return Math.sqrt(squares / (double) count);
  }
}
