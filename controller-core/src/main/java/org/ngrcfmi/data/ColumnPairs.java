package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Turns a table in which each signal follows a time column of its own into a log of tags. */
final class ColumnPairs {
  /** What tells the time columns apart, beside the signal's name: "time.1", "Time 2". */
  private static final Pattern NUMBERING = Pattern.compile("^[ _.:/-]+|[ _.:/-]*\\d*$");

  private static final Pattern VALUE = Pattern.compile("(?i)[ _.:/]+valuey?$");

  private record Signal(String name, int time, int value) {}

  private ColumnPairs() {}

  /** The table itself, if it has no such columns. */
  static CsvTable stacked(CsvTable written, Collection<String> wanted) {
    List<String> names = written.names();
    List<Signal> signals = new ArrayList<>();
    List<Integer> times = new ArrayList<>();
    String first = timeName(names, 0);
    for (int column = 0; TimeNames.isTime(first) && column < names.size(); column++) {
      if (timeName(names, column).equalsIgnoreCase(first)) {
        times.add(column);
      }
    }
    if (times.size() < 2) {
      return written;
    }
    CsvTable table = Quality.applied(written, wanted);
    int time = 0;
    for (int column = 1; column < names.size(); column++) {
      if (times.contains(column)) {
        time = column;
      } else if (!table.names().get(column).isEmpty()) {
        signals.add(new Signal(signalName(names, column), time, column));
      }
    }
    if (signals.stream().map(Signal::time).distinct().count() < times.size()
        || signals.stream().map(Signal::name).distinct().count() < signals.size()) {
      return written;
    }
    int rows = table.rows();
    // A shorter column ends in empty cells.
    int[] cells =
        IntStream.range(0, signals.size() * rows)
            .filter(cell -> !table.text(cell % rows, signals.get(cell / rows).time()).isEmpty())
            .toArray();
    return table.with(
        new CsvHeader(List.of(first, "tag", "value"), List.of(table.unit(0), "", ""), 0),
        Cells.of(
            cells.length,
            (row, column) -> {
              Signal signal = signals.get(cells[row] / rows);
              return column == 1
                  ? signal.name()
                  : table.text(cells[row] % rows, column == 0 ? signal.time() : signal.value());
            },
            row -> table.line(cells[row] % rows)));
  }

  /** A column's name without its unit, its number, and the name of the signal that follows. */
  private static String timeName(List<String> names, int column) {
    String name = names.get(column).replaceFirst("\\s*[\\[(].*", "");
    String signal = column + 1 < names.size() ? signalName(names, column + 1) : "";
    String rest =
        name.replaceFirst("^%1$s[ _.:/-]+|[ _.:/-]+%1$s$".formatted(Pattern.quote(signal)), "");
    return NUMBERING.matcher(rest).replaceAll("");
  }

  private static String signalName(List<String> names, int column) {
    return VALUE.matcher(names.get(column)).replaceFirst("");
  }
}
