package org.ngrcfmi.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A table with the oldest row first, and each row's time in seconds. */
public final class TimedTable {
  private final CsvTable table;
  private final int timeColumn;
  private final double[] times;

  private TimedTable(CsvTable table, int timeColumn, double[] times) {
    this.table = table;
    this.timeColumn = timeColumn;
    this.times = times;
  }

  /** Tells {@code notes} what it assumes, and refuses what it could only guess. */
  public static TimedTable read(Path file, TimeHints hints, Consumer<String> notes)
      throws IOException {
    CsvTable table = CsvTable.read(file, hints.sheet());
    table.remarks().forEach(remark -> notes.accept(file + ": " + remark));
    String named = hints.column();
    Double step = hints.step();
    OptionalInt column =
        named != null ? OptionalInt.of(table.column(named)) : table.findTimeColumn();
    if (column.isEmpty()
        || (named == null && isTemperature(table, column.getAsInt(), step != null))) {
      if (step == null) {
        throw new InvalidInputException(
            table.noTimeColumn()
                + ". Name it with --time, or give the seconds between rows with --step");
      }
      notes.accept(
          "%s: there is no time column, so rows are taken as %s s apart"
              .formatted(file, Numbers.plain(step)));
      return new TimedTable(
          table, -1, IntStream.range(0, table.rows()).mapToDouble(row -> row * step).toArray());
    }
    double[] times = new TimeColumn(table, column.getAsInt(), hints, notes).seconds();
    if (count(times, -1) > 9 * count(times, 1) && count(times, -1) > 1) {
      notes.accept(file + ": the newest row is first, so it is read from the end");
      CsvTable turned = table.reversed();
      return new TimedTable(
          turned,
          column.getAsInt(),
          new TimeColumn(turned, column.getAsInt(), hints, note -> {}).seconds());
    }
    return new TimedTable(table, column.getAsInt(), times);
  }

  public CsvTable table() {
    return table;
  }

  public double[] times() {
    return times.clone();
  }

  /** Whether a column holds the time, or its date. */
  public boolean isTime(int column) {
    return column == timeColumn || (timeColumn >= 0 && TimeNames.isDate(table.names().get(column)));
  }

  /** A first column "T" is the time only if it moves one way, and where a step is given, evenly. */
  private static boolean isTemperature(CsvTable table, int column, boolean hasStep) {
    if (!table.names().get(column).equals("T") || !table.isNumeric(column)) {
      return false;
    }
    double[] values = table.numbers(column);
    boolean even =
        IntStream.range(2, values.length)
            .allMatch(
                i ->
                    Math.abs(values[i] - 2 * values[i - 1] + values[i - 2])
                        < 0.01 * Math.abs(values[1] - values[0]));
    return !even && (hasStep || count(values, -1) > values.length / 10);
  }

  private static long count(double[] times, int direction) {
    return IntStream.range(1, times.length)
        .filter(i -> direction * (times[i] - times[i - 1]) > 0)
        .count();
  }
}
