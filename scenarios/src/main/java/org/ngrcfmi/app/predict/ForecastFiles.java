package org.ngrcfmi.app.predict;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** Reads the tables that a forecast can start from and follow. */
public final class ForecastFiles {
  private static final double STEP_TOLERANCE = 0.01;

  private ForecastFiles() {}

  /** A schedule for the twin's parameter, and for each further input that has a column. */
  public static Map<String, Schedule> schedules(Path file, Twin twin) throws IOException {
    CsvTable table = CsvTable.read(file);
    double[] times = table.seconds(table.timeColumn());
    Map<String, Schedule> schedules = new HashMap<>();
    for (String input : twin.inputs()) {
      if (schedules.isEmpty() || table.find(input).isPresent()) {
        double[] values = finite(table, input, 0);
        List<Schedule.Point> points = new ArrayList<>();
        for (int row = 0; row < times.length; row++) {
          if (!Double.isFinite(times[row]) || (row > 0 && times[row] < times[row - 1])) {
            throw new InvalidInputException(
                "%s, line %s: the time is missing or falls".formatted(file, table.line(row)));
          }
          points.add(new Schedule.Point(times[row], values[row]));
        }
        schedules.put(input, new Schedule(points));
      }
    }
    return schedules;
  }

  /** The last rows of a recording: as many as the twin's taps reach back. */
  public static Series history(Path file, Twin twin) throws IOException {
    CsvTable table = CsvTable.read(file);
    int rows = twin.features().historyLength();
    int first = table.rows() - rows;
    if (first < 0) {
      throw new InvalidInputException(
          "%s: the twin starts from %s rows, but there are %s".formatted(file, rows, table.rows()));
    }
    if (rows > 1) {
      requireStep(table, first, twin.step());
    }
    List<double[]> columns = twin.signals().stream().map(s -> finite(table, s, first)).toList();
    double[][] history = new double[rows][];
    Arrays.setAll(history, row -> columns.stream().mapToDouble(c -> c[first + row]).toArray());
    return Series.of(history);
  }

  private static void requireStep(CsvTable table, int first, double step) {
    double[] times = table.seconds(table.timeColumn());
    for (int row = first + 1; row < times.length; row++) {
      if (!(Math.abs(times[row] - times[row - 1] - step) <= STEP_TOLERANCE * step)) {
        throw new InvalidInputException(
            "%s, line %s: the last rows must be %s s apart, as the twin's samples are"
                .formatted(table.file(), table.line(row), Numbers.plain(step)));
      }
    }
  }

  private static double[] finite(CsvTable table, String name, int first) {
    double[] values = table.numbers(table.column(name));
    for (int row = first; row < values.length; row++) {
      if (!Double.isFinite(values[row])) {
        throw new InvalidInputException(
            "%s, line %s: '%s' has no finite value".formatted(table.file(), table.line(row), name));
      }
    }
    return values;
  }
}
