package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.RidgeRegression;
import org.ngrcfmi.twin.internal.Triangle;

/**
 * Predicts each column of some records from the earlier rows of all: a vector autoregression. It
 * treats plant and controller alike, so its errors, the shocks, are what neither of them explains.
 * The columns are the signals and then the inputs, each in its deviations.
 */
final class Autoregression {
  /** Enough rows for a PID controller with its filter, and to average out a log's rounding. */
  private static final int MAX_LAGS = 12;

  private static final int ROWS_PER_WEIGHT = 12;

  /** Only so much that columns which repeat each other have a solution. */
  private static final double PENALTY = 1e-12;

  final int signals;
  final int columns;
  final int lags;

  /** The steps whose last row has a shock. */
  final List<Stretch> stretches;

  private final Records records;
  private final List<Spread> spreads;
  private final RidgeRegression regression;
  private final Series weights;

  Autoregression(Records records) {
    this.records = records;
    signals = records.signals.size();
    spreads = Stream.concat(records.signals.stream(), records.inputs.stream()).toList();
    columns = spreads.size();
    List<Stretch> all = records.without(-1);
    int usual = Stretch.steps(all) / all.size();
    lags =
        Math.max(
            1,
            Math.min(
                Math.min(MAX_LAGS, usual / 4), Stretch.steps(all) / (ROWS_PER_WEIGHT * columns)));
    stretches = Stretch.after(lags - 1, all);
    regression = new RidgeRegression(1 + lags * columns, columns);
    forEachSample(regression::add);
    weights = regression.solve(PENALTY);
  }

  double value(int run, int row, int column) {
    Run rows = records.data.runs().get(run);
    Spread spread = spreads.get(column);
    double value =
        column < signals
            ? rows.signals().get(row, column)
            : rows.inputs().get(row, column - signals);
    return spread.width() > 0 ? (value - spread.mean()) / spread.deviation() : 0;
  }

  /** The shocks of a stretch: a row for each of its steps. */
  Series shocks(Stretch stretch) {
    double[][] rows = weights.toRows();
    var shocks = new Series.Builder(columns, stretch.steps());
    for (int row = stretch.from() + 1; row <= stretch.to(); row++) {
      double[] sample = sample(stretch.run(), row);
      shocks.add(
          IntStream.range(0, columns)
              .mapToDouble(
                  c ->
                      sample[weights.columns() + c] - Triangle.dot(rows[c], sample, rows[c].length))
              .toArray());
    }
    return shocks.build();
  }

  /** The sum of a column's squared errors if only the earlier rows of some columns predict it. */
  double squares(int column, List<Integer> known) {
    int[] features =
        IntStream.range(0, weights.columns())
            .filter(f -> f == 0 || known.contains((f - 1) % columns))
            .toArray();
    return regression.select(features).penalised(PENALTY).squares(column);
  }

  /**
   * The same for an input, if the signals in its own row are known too. Every column predicts it
   * but the {@code unknown} one.
   */
  double squaresGivenRow(int input, int unknown) {
    int[] features =
        IntStream.range(0, weights.columns() + signals)
            .filter(f -> f == 0 || (f - 1) % columns != unknown)
            .toArray();
    var given = new RidgeRegression(features.length, 1);
    forEachSample(
        sample ->
            given.add(
                IntStream.concat(Arrays.stream(features), IntStream.of(weights.columns() + input))
                    .mapToDouble(f -> sample[f])
                    .toArray()));
    return given.penalised(PENALTY).squares(0);
  }

  /** For each of so many rows from a shock on, what each column's shock adds to one column. */
  List<double[]> impulseResponse(int column, int rows) {
    List<double[]> response = new ArrayList<>();
    double[][] table = weights.toRows();
    for (int h = 0; h < rows; h++) {
      double[] next = new double[columns];
      next[column] = h == 0 ? 1 : 0;
      for (int lag = 1; lag <= Math.min(h, lags); lag++) {
        for (int via = 0; via < columns; via++) {
          int from = 1 + (lag - 1) * columns;
          Gram.addScaled(
              next,
              response.get(h - lag)[via],
              Arrays.copyOfRange(table[via], from, from + columns),
              columns);
        }
      }
      response.add(next);
    }
    return response;
  }

  private void forEachSample(Consumer<double[]> action) {
    for (Stretch stretch : stretches) {
      for (int row = stretch.from() + 1; row <= stretch.to(); row++) {
        action.accept(sample(stretch.run(), row));
      }
    }
  }

  /** A constant, the earlier rows from the newest on, and the row itself. */
  private double[] sample(int run, int row) {
    double[] sample = new double[1 + (lags + 1) * columns];
    Arrays.setAll(
        sample,
        f ->
            f == 0 ? 1 : value(run, row - ((f - 1) / columns + 1) % (lags + 1), (f - 1) % columns));
    return sample;
  }
}
