package org.ngrcfmi.app.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.VersionedJson;

/** The content of {@code trial-plots.json}: the trials that the page can open. */
public record TrialPlots(List<Trace> traces) {
  private static final VersionedJson<TrialPlots> FORMAT =
      new VersionedJson<>("ngrc-trial-plots", 1, TrialPlots.class);

  /** A trial keeps about two rows for each pixel of a plot's width. */
  private static final int MAX_ROWS = 2000;

  /**
   * Some rows of a trial.
   *
   * @param row the numbers of those kept
   * @param columns as in {@code controlled.csv} without the time, and then what each measured
   *     disturbance was forecast to be, a whole preview earlier
   */
  public record Trace(int trial, Column row, List<Column> columns) {
    /** Of a long trial it keeps the peaks. */
    public static Trace of(int trial, Series rows) {
      var thinner = Thinner.evenly(rows.columns(), rows.rows(), MAX_ROWS);
      IntStream.range(0, rows.rows()).forEach(i -> thinner.accept(rows.row(i)));
      return of(trial, thinner.kept(), rows.columns());
    }

    static Trace of(int trial, NavigableMap<Integer, double[]> kept, int columns) {
      return new Trace(
          trial,
          Column.of(kept.keySet().stream().mapToDouble(Integer::doubleValue).toArray()),
          IntStream.range(0, columns)
              .mapToObj(c -> Column.of(kept.values().stream().mapToDouble(row -> row[c]).toArray()))
              .toList());
    }

    /** What it adds to a report. */
    public long bytes() {
      return (1L + columns.size()) * row.floats().length();
    }
  }

  public static TrialPlots read(Path file) throws IOException {
    return FORMAT.read(file);
  }

  public void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }
}
