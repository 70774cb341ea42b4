package org.ngrcfmi.data;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The rows of a table below its header. */
interface Cells {
  interface Texts {
    String get(int row, int column);
  }

  /** A view of other cells. */
  static Cells of(int rows, Texts texts, IntUnaryOperator lines) {
    return new Cells() {
      @Override
      public int rows() {
        return rows;
      }

      @Override
      public int line(int row) {
        return lines.applyAsInt(row);
      }

      @Override
      public String get(int row, int column) {
        return texts.get(row, column);
      }
    };
  }

  int rows();

  /** The line of a text file, or the row of a sheet or matrix, counted from 1. */
  int line(int row);

  /** The line of one cell, where a row is gathered from several. */
  default int line(int row, int column) {
    return line(row);
  }

  /** A cell's text, which is empty beyond the end of a short row. */
  String get(int row, int column);

  /** A column's values, where the file stores them as numbers. */
  default Optional<double[]> numbers(int column) {
    return Optional.empty();
  }

  /** Whether the file gives this column as one constant. */
  default boolean isParameter(int column) {
    return false;
  }

  /** The last row first. */
  default Cells reversed() {
    Cells forward = this;
    int last = rows() - 1;
    return new Cells() {
      @Override
      public int rows() {
        return last + 1;
      }

      @Override
      public int line(int row) {
        return forward.line(last - row);
      }

      @Override
      public String get(int row, int column) {
        return forward.get(last - row, column);
      }

      @Override
      public Optional<double[]> numbers(int column) {
        return forward
            .numbers(column)
            .map(
                values ->
                    IntStream.rangeClosed(0, last)
                        .mapToDouble(row -> values[last - row])
                        .toArray());
      }

      @Override
      public boolean isParameter(int column) {
        return forward.isParameter(column);
      }
    };
  }
}
