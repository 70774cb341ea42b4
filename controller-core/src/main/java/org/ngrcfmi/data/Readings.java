package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One column of a log: for each row a number, a reading that failed, or no entry. */
final class Readings {
  /** In {@link #lines}, a row in which this column was not logged. */
  static final int NO_ENTRY = 0;

  private static final int LINES_SHOWN = 5;

  /** No more NaN than this are readings that failed, however short the column. */
  private static final int FEW = 2;

  final String name;

  /** NaN where there is no entry, or no usable one. */
  final double[] values;

  final int[] lines;

  Readings(String name, double[] values, int[] lines) {
    this.name = name;
    this.values = values;
    this.lines = lines;
  }

  /** Whether a column holds numbers beside statuses, or nearly only words for on and off. */
  static boolean canRead(CsvTable table, int column) {
    if (table.isNumeric(column)) {
      return true;
    }
    List<String> cells = table.texts(column);
    long entries = cells.stream().filter(cell -> !cell.isEmpty()).count();
    long numbers = cells.stream().filter(NumberStyle::isNumber).count();
    long states = cells.stream().filter(cell -> Words.state(cell).isPresent()).count();
    return numbers > 0
        ? !Cadence.isRare(numbers, entries)
            && cells.stream()
                .allMatch(
                    cell -> cell.isEmpty() || NumberStyle.isNumber(cell) || Words.isStatus(cell))
        : states > 0 && Cadence.isRare(entries - states, entries);
  }

  /** Tells {@code notes} of the lines that have a status in place of a number. */
  static Readings of(CsvTable table, int column, Consumer<String> notes) {
    double[] values = table.storedNumbers(column).orElseGet(() -> parse(table, column, notes));
    // Tools that cannot leave a cell empty write NaN or NA where a column was not logged.
    int[] blanks =
        IntStream.range(0, values.length).filter(row -> Double.isNaN(values[row])).toArray();
    boolean onlyEmpty =
        blanks.length <= FEW
            || Arrays.stream(blanks).anyMatch(row -> table.text(row, column).isEmpty());
    int[] lines = new int[values.length];
    for (int row = 0; row < lines.length; row++) {
      boolean absent =
          Double.isNaN(values[row])
              && (onlyEmpty
                  ? table.text(row, column).isEmpty()
                  : table.style().parse(table.text(row, column)).isPresent());
      lines[row] = absent ? NO_ENTRY : table.line(row, column);
    }
    return new Readings(table.names().get(column), values, lines);
  }

  private static double[] parse(CsvTable table, int column, Consumer<String> notes) {
    double[] values = new double[table.rows()];
    List<Integer> words = new ArrayList<>();
    for (int row = 0; row < values.length; row++) {
      OptionalDouble number = table.style().parse(table.text(row, column));
      values[row] = number.orElse(Double.NaN);
      if (number.isEmpty()) {
        words.add(row);
      }
    }
    // Among other numbers, "Off" is the state of the instrument and not its reading.
    boolean binary = Arrays.stream(values).allMatch(v -> Double.isNaN(v) || v == 0 || v == 1);
    List<Integer> failed = new ArrayList<>();
    for (int row : words) {
      OptionalDouble state = Words.state(table.text(row, column));
      if (binary && state.isPresent()) {
        values[row] = state.getAsDouble();
      } else if (Words.isStatus(table.text(row, column))) {
        failed.add(row);
      } else {
        throw table.notANumber(row, column);
      }
    }
    if (!failed.isEmpty()) {
      if (Arrays.stream(values).noneMatch(Double::isFinite)) {
        throw table.notANumber(failed.get(0), column);
      }
      notes.accept(
          table.about(
              failed.get(0), column, "is taken as missing" + others(table, column, failed)));
    }
    return values;
  }

  private static String others(CsvTable table, int column, List<Integer> rows) {
    if (rows.size() == 1) {
      return "";
    }
    return ", and so %s %s%s"
        .formatted(
            rows.size() == 2 ? "is line" : "are lines",
            rows.stream()
                .skip(1)
                .limit(LINES_SHOWN)
                .map(row -> String.valueOf(table.line(row, column)))
                .collect(Collectors.joining(", ")),
            rows.size() > LINES_SHOWN + 1
                ? " and " + (rows.size() - LINES_SHOWN - 1) + " more"
                : "");
  }

  boolean hasEntry(int row) {
    return lines[row] != NO_ENTRY;
  }

  /** How many stretches of rows have no entry. */
  long pauses() {
    return IntStream.range(0, lines.length)
        .filter(row -> !hasEntry(row) && (row == 0 || hasEntry(row - 1)))
        .count();
  }

  long entries() {
    return IntStream.range(0, lines.length).filter(this::hasEntry).count();
  }
}
