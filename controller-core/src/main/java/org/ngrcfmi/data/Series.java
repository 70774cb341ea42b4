package org.ngrcfmi.data;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable table of numbers: one row per sample, one column per variable. */
public final class Series {
  private final double[] values;
  private final int offset;
  private final int rows;
  private final int columns;

  private Series(double[] values, int offset, int rows, int columns) {
    this.values = values;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
  }

  /** Copies rows of equal length. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Series of(double[]... rows) {
    Builder builder = new Builder(rows.length == 0 ? 0 : rows[0].length, rows.length);
    for (double[] row : rows) {
      if (row == null || row.length != builder.columns) {
        throw new InvalidInputException(
            "row " + (builder.rows + 1) + " does not have " + builder.columns + " numbers");
      }
      builder.add(row);
    }
    return builder.build();
  }

  /** The same row, {@code rows} times. */
  public static Series repeat(int rows, double... row) {
    Builder builder = new Builder(row.length, rows);
    for (int i = 0; i < rows; i++) {
      builder.add(row);
    }
    return builder.build();
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public double get(int row, int column) {
    return values[start(row) + Objects.checkIndex(column, columns)];
  }

  public double[] row(int row) {
    return Arrays.copyOfRange(values, start(row), start(row) + columns);
  }

  /** Copies one row into {@code target}, from index {@code at}. */
  public void copyRow(int row, double[] target, int at) {
    System.arraycopy(values, start(row), target, at, columns);
  }

  public double[] column(int column) {
    double[] result = new double[rows];
    Arrays.setAll(result, row -> get(row, column));
    return result;
  }

  /** Rows {@code from} up to but excluding {@code to}, without copying. */
  public Series slice(int from, int to) {
    Objects.checkFromToIndex(from, to, rows);
    return new Series(values, offset + from * columns, to - from, columns);
  }

  /** A copy of the columns that are named {@code wanted}, where all are named {@code names}. */
  public Series select(List<String> names, List<String> wanted) {
    int[] sources = wanted.stream().mapToInt(names::indexOf).toArray();
    var result = new Builder(sources.length, rows);
    for (int row = 0; row < rows; row++) {
      double[] all = row(row);
      result.add(Arrays.stream(sources).mapToDouble(column -> all[column]).toArray());
    }
    return result.build();
  }

  /** The last {@code count} rows. */
  public Series tail(int count) {
    return slice(rows - count, rows);
  }

  /** A copy of all values, row after row. */
  public double[] flat() {
    return Arrays.copyOfRange(values, offset, offset + rows * columns);
  }

  @JsonValue
  public double[][] toRows() {
    double[][] result = new double[rows][];
    Arrays.setAll(result, this::row);
    return result;
  }

  public boolean isFinite() {
    return Arrays.stream(values, offset, offset + rows * columns).allMatch(Double::isFinite);
  }

  private int start(int row) {
    return offset + Objects.checkIndex(row, rows) * columns;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Series that && rows == that.rows && Arrays.equals(flat(), that.flat());
  }

  @Override
  public int hashCode() {
    return 31 * rows + Arrays.hashCode(flat());
  }

  @Override
  public String toString() {
    return "Series[" + rows + " x " + columns + "]";
  }

  /** Collects rows. A built series is not affected by rows added later. */
  public static final class Builder {
    private final int columns;
    private double[] values;
    private int rows;

    public Builder(int columns, int expectedRows) {
      this.columns = columns;
      this.values = new double[Math.multiplyExact(columns, Math.max(1, expectedRows))];
    }

    /** Appends the first {@code columns} values of {@code row}. */
    public void add(double... row) {
      add(row, 0);
    }

    /** Appends the row that starts at {@code source[from]}. */
    public void add(double[] source, int from) {
      if ((rows + 1) * columns > values.length) {
        values = Arrays.copyOf(values, Math.multiplyExact(2, values.length));
      }
      System.arraycopy(source, from, values, rows * columns, columns);
      rows++;
    }

    public void addAll(Series series) {
      for (int row = 0; row < series.rows; row++) {
        add(series.values, series.start(row));
      }
    }

    public int rows() {
      return rows;
    }

    public Series build() {
      return new Series(values, 0, rows, columns);
    }
  }
}
