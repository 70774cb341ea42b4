package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.Objects;
import org.ngrcfmi.data.CsvLines.Line;

/** The cells of a table in one buffer, which takes about as much memory as the file. */
final class CsvCells {
  private final int columns;
  private final StringBuilder text = new StringBuilder();
  private int[] cellStarts = new int[1024];
  private int[] firstCells = new int[256];
  private int[] lines = new int[256];
  private int cells;
  private int rows;

  CsvCells(int columns) {
    this.columns = columns;
  }

  void add(Line line) {
    for (String cell : line.cells()) {
      cellStarts = set(cellStarts, ++cells, text.append(cell).length());
    }
    lines = set(lines, rows, line.number());
    firstCells = set(firstCells, ++rows, cells);
  }

  int rows() {
    return rows;
  }

  int line(int row) {
    return lines[Objects.checkIndex(row, rows)];
  }

  /** A cell's text, which is empty beyond the end of a short row. */
  String get(int row, int column) {
    int cell = firstCells[row] + Objects.checkIndex(column, columns);
    return cell < firstCells[row + 1] ? text.substring(cellStarts[cell], cellStarts[cell + 1]) : "";
  }

  private static int[] set(int[] array, int index, int value) {
    int[] result = index < array.length ? array : Arrays.copyOf(array, index + index / 2);
    result[index] = value;
    return result;
  }
}
