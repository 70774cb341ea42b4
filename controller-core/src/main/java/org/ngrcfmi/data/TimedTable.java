package org.ngrcfmi.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A table with the oldest row first, and each row's time in seconds. A log that has a row for each
 * tag gets a column for each.
 */
public final class TimedTable {
  private final CsvTable table;
  private final int timeColumn;
  private final double[] times;
  private final boolean fromTags;

  private TimedTable(CsvTable table, int timeColumn, double[] times, boolean fromTags) {
    this.table = table;
    this.timeColumn = timeColumn;
    this.times = times;
    this.fromTags = fromTags;
  }

  /** Tells {@code notes} what it assumes, and refuses what it could only guess. */
  public static TimedTable read(Path file, TimeHints hints, Consumer<String> notes)
      throws IOException {
    return read(file, hints, List.of(), notes);
  }

  /** Internal: the {@code wanted} names help to tell which column has the tags of a log. */
  public static TimedTable read(
      Path file, TimeHints hints, Collection<String> wanted, Consumer<String> notes)
      throws IOException {
    return of(CsvTable.read(file, hints.sheet()), hints, wanted, notes);
  }

  static TimedTable of(
      CsvTable written, TimeHints hints, Collection<String> wanted, Consumer<String> notes) {
    Path file = written.file();
    written.remarks().forEach(remark -> notes.accept(file + ": " + remark));
    CsvTable table = ColumnPairs.stacked(written.requireRows(), wanted);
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
          Quality.applied(table, wanted),
          -1,
          IntStream.range(0, table.rows()).mapToDouble(row -> row * step).toArray(),
          false);
    }
    var clock = new TimeColumn(table, column.getAsInt(), hints, notes);
    double[] times = clock.seconds();
    if (count(times, -1) > 9 * count(times, 1) && count(times, -1) > 1) {
      notes.accept(file + ": the newest row is first, so it is read from the end");
      table = table.reversed();
      times = new TimeColumn(table, column.getAsInt(), hints, note -> {}).seconds();
    }
    TimedTable wide =
        new TimedTable(table, column.getAsInt(), times, false).bySignal(wanted, notes);
    return new TimedTable(
        wide.table,
        wide.timeColumn,
        CoarseStamps.spread(wide.table, wide::isTime, wide.times, clock.isCalendar(), notes),
        wide.fromTags);
  }

  /** With a column for each signal, and no value of bad quality. */
  private TimedTable bySignal(Collection<String> wanted, Consumer<String> notes) {
    TagColumns columns = TagColumns.find(table, this::isTime, times, wanted).orElse(null);
    if (columns == null) {
      return new TimedTable(Quality.applied(table, wanted), timeColumn, times, false);
    }
    var tags = new TagTable(table, timeColumn, times, columns);
    notes.accept(
        "%s: it has a row for each value, and its tags are read as columns"
            .formatted(table.file()));
    return new TimedTable(
        table.with(CsvHeader.withoutUnits(tags.names(), 0), tags), 0, tags.times(), true);
  }

  /**
   * Internal: a column as a command that has a value in every row. Where the column is logged on
   * change or less often, its last entry holds. A reading that failed or got lost is NaN.
   */
  public double[] held(int column, Consumer<String> notes) {
    Readings readings = Readings.of(table, column, notes);
    double[] values = readings.values;
    if (fromTags || Channel.isSparse(readings, times)) {
      // The tags of one scan are stamped one after the other.
      int first =
          IntStream.range(0, values.length).filter(readings::hasEntry).findFirst().orElse(0);
      values[0] = values[fromTags ? first : 0];
      for (int row = 1; row < values.length; row++) {
        values[row] = readings.hasEntry(row) ? values[row] : values[row - 1];
      }
    }
    return values;
  }

  /** Internal: whether a column holds remarks or nothing, and not numbers, however ill written. */
  public boolean isRemarks(int column) {
    return !Readings.canRead(table, column)
        && table.texts(column).stream()
            .allMatch(
                cell -> cell.isEmpty() || cell.codePoints().limit(2).anyMatch(Character::isLetter));
  }

  /** Internal: whether a column's values jump at their rows, since rows come only with changes. */
  public boolean jumps(int column) {
    return !Cadence.of(times).periodic()
        && (fromTags || Channel.isSparse(Readings.of(table, column, note -> {}), times));
  }

  /**
   * Internal: just these columns on common rows, with angles unwrapped as for a recording's runs.
   */
  public TimedTable aligned(
      List<String> signals, List<String> inputs, double step, Consumer<String> notes) {
    var raw = new RawRecording(this);
    signals.forEach(name -> raw.addSignal(name, Readings.of(table, table.column(name), notes)));
    inputs.forEach(name -> raw.inputs.add(Readings.of(table, table.column(name), notes)));
    raw.unwrapAngles(notes);
    RawRecording even = Alignment.of(raw, step, notes);
    List<Readings> columns = even.columns();
    return new TimedTable(
        table.with(
            CsvHeader.withoutUnits(columns.stream().map(column -> column.name).toList(), 0),
            Cells.of(
                even.time.length,
                (row, column) -> table.style().write(columns.get(column).values[row]),
                row -> even.lines[row])),
        -1,
        even.time,
        false);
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
