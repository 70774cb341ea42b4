package org.ngrcfmi.app.scenario;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Duty;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.TimeHints;
import org.ngrcfmi.data.TimedTable;

/** Reads and writes the table of {@code goal.duty}. */
public final class DutyFile {
  private DutyFile() {}

  /** It is read like any recording. An empty cell keeps the value above it. */
  static Duty read(Path file, TimeHints hints, Consumer<String> notes) throws IOException {
    TimedTable timed = TimedTable.read(file, hints, notes);
    CsvTable table = timed.table();
    if (table.rows() < 2 || table.rows() > Duty.MAX_ROWS) {
      throw new InvalidInputException(
          "%s: a duty needs from 2 to 100,000 rows, and this has %s".formatted(file, table.rows()));
    }
    IntStream.Builder used = IntStream.builder();
    for (int c = 0; c < table.names().size(); c++) {
      String name = table.names().get(c);
      if (timed.isTime(c) || name.isEmpty()) {
        continue;
      }
      if (timed.isRemarks(c) && !name.matches("(?is)(r|min|max|price)_.*")) {
        notes.accept("%s: column '%s' has no numbers and is left out".formatted(file, name));
      } else {
        used.add(c);
      }
    }
    int[] columns = used.build().toArray();
    double[] times = timed.times();
    double[][] rows = new double[times.length][columns.length + 1];
    for (int i = 0; i < rows.length; i++) {
      if (i > 0 && !(times[i] > times[i - 1])) {
        throw new InvalidInputException(
            "%s, line %s: the time must be later than the one before it"
                .formatted(file, table.line(i)));
      }
      rows[i][0] = times[i] - times[0];
    }
    for (int c = 0; c < columns.length; c++) {
      double[] values = timed.held(columns[c], notes);
      for (int i = 0; i < rows.length; i++) {
        if (Double.isInfinite(values[i]) || (i == 0 && Double.isNaN(values[i]))) {
          throw new InvalidInputException(
              "%s, line %s: '%s' needs a number"
                  .formatted(file, table.line(i), table.names().get(columns[c])));
        }
        rows[i][c + 1] = Double.isNaN(values[i]) ? rows[i - 1][c + 1] : values[i];
      }
    }
    return new Duty(Arrays.stream(columns).mapToObj(table.names()::get).toList(), Series.of(rows));
  }

  public static void write(Duty duty, Path file) throws IOException {
    AtomicFile.write(
        file,
        out -> {
          var csv =
              new CsvWriter(
                  out, Stream.concat(Stream.of("time"), duty.columns().stream()).toList());
          for (double[] row : duty.rows().toRows()) {
            for (double value : row) {
              csv.number(value);
            }
            csv.endRow();
          }
          csv.flush();
        });
  }
}
