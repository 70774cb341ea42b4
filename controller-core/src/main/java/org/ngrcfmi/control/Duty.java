package org.ngrcfmi.control;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/**
 * What a plant must go through: set points, band edges, prices, disturbances and loads over time.
 * Each row holds until the next.
 *
 * @param columns named as the controller's inputs {@code r_S}, {@code min_S}, {@code max_S} and
 *     {@code price_S}, or as the plant's
 * @param rows the seconds since the first row, and then the columns
 */
public record Duty(List<String> columns, Series rows) {
  public static final int MAX_ROWS = 100_000;

  public Duty {
    columns = List.copyOf(columns);
    if (rows.rows() < 2 || rows.rows() > MAX_ROWS) {
      throw new InvalidInputException(
          "a duty needs from 2 to 100,000 rows, and this has " + rows.rows());
    }
    double[] times = rows.column(0);
    if (rows.columns() != columns.size() + 1
        || !rows.isFinite()
        || times[0] != 0
        || IntStream.range(1, times.length).anyMatch(i -> times[i] <= times[i - 1])) {
      throw new InvalidInputException(
          "a duty needs times that rise from 0, and a number in every cell");
    }
  }

  /** The last row holds for as long as the one before it. */
  public double seconds() {
    return 2 * rows.get(rows.rows() - 1, 0) - rows.get(rows.rows() - 2, 0);
  }

  /** The usual seconds between rows. */
  public double interval() {
    return IntStream.range(1, rows.rows())
        .mapToDouble(i -> rows.get(i, 0) - rows.get(i - 1, 0))
        .sorted()
        .toArray()[(rows.rows() - 1) / 2];
  }

  /** Where a column lies, if there is one of that name. */
  public Optional<Spread> spread(String column) {
    return columns.contains(column)
        ? Optional.of(Spread.ofColumns(List.of(rows)).get(1 + columns.indexOf(column)))
        : Optional.empty();
  }

  /** A column's values at the first {@code samples} multiples of a step. */
  public double[] sampled(String column, double step, int samples) {
    int at = 1 + Names.indexOf("column", column, columns);
    double[] values = new double[samples];
    for (int i = 0, row = 0; i < samples; i++) {
      // Rounding must not make a row a sample late.
      while (row + 1 < rows.rows() && rows.get(row + 1, 0) <= (i + 1e-6) * step) {
        row++;
      }
      values[i] = rows.get(row, at);
    }
    return values;
  }
}
