package org.ngrcfmi.data;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.ngrcfmi.data.CsvLines.Line;

/** The cells of a table in one buffer, which takes about as much memory as the file. */
final class CsvCells implements Cells {
  private final int columns;
  private final StringBuilder text;
  private int[] cellStarts = new int[1024];
  private int[] firstCells = new int[256];
  private int[] lines = new int[256];
  private int cells;
  private int rows;

  CsvCells(int columns) {
    this(columns, 0);
  }

  /** Room for so many characters spares the copies that a growing buffer needs. */
  CsvCells(int columns, int characters) {
    this.columns = columns;
    text = new StringBuilder(characters);
  }

  /** {@code file} names the table in a refusal. */
  void add(Line line, Path file) {
    if (line.cells().size() > columns) {
      throw new InvalidInputException(
          "%s, line %s: %s cells, but the header names %s columns"
              .formatted(file, line.number(), line.cells().size(), columns));
    }
    for (String cell : line.cells()) {
      cellStarts = set(cellStarts, ++cells, text.append(cell).length());
    }
    lines = set(lines, rows, line.number());
    firstCells = set(firstCells, ++rows, cells);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int line(int row) {
    return lines[Objects.checkIndex(row, rows)];
  }

  @Override
  public String get(int row, int column) {
    int cell = firstCells[row] + Objects.checkIndex(column, columns);
    return cell < firstCells[row + 1] ? text.substring(cellStarts[cell], cellStarts[cell + 1]) : "";
  }

  private static int[] set(int[] array, int index, int value) {
    int[] result = index < array.length ? array : Arrays.copyOf(array, index + index / 2);
    result[index] = value;
    return result;
  }
}
