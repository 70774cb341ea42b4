package org.ngrcfmi.app.predict;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ngrcfmi.data.CsvTable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.TimeHints;
import org.ngrcfmi.data.TimedTable;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.twin.Schedule;

/** Reads the tables that a forecast can start from and follow. */
public final class ForecastFiles {
  private static final double STEP_TOLERANCE = 0.01;

  private ForecastFiles() {}

  /** A schedule for the twin's first input, and for each further input that has a column. */
  public static Map<String, Schedule> schedules(
      Path file, Simulator twin, TimeHints hints, Consumer<String> notes) throws IOException {
    TimedTable timed = TimedTable.read(file, hints, twin.inputs(), notes);
    CsvTable table = timed.table();
    double[] times = timed.times();
    Map<String, Schedule> schedules = new HashMap<>();
    for (String input : twin.inputs()) {
      if (schedules.isEmpty() || table.find(input).isPresent()) {
        int column = table.column(input);
        double[] values = finite(table, input, timed.held(column, notes), 0);
        boolean jumps = timed.jumps(column);
        List<Schedule.Point> points = new ArrayList<>();
        for (int row = 0; row < times.length; row++) {
          if (!Double.isFinite(times[row]) || (row > 0 && times[row] < times[row - 1])) {
            throw new InvalidInputException(
                "%s, line %s: the time is missing or falls".formatted(file, table.line(row)));
          }
          if (jumps && row > 0 && values[row] != values[row - 1]) {
            points.add(new Schedule.Point(times[row], values[row - 1]));
          }
          points.add(new Schedule.Point(times[row], values[row]));
        }
        schedules.put(input, new Schedule(points));
      }
    }
    return schedules;
  }

  /**
   * The last rows of a recording, as many as have a bearing on the start.
   *
   * @param usual each input's value if the file has no column for it
   */
  public static Run history(
      Path file, Simulator twin, double[] usual, TimeHints hints, Consumer<String> notes)
      throws IOException {
    TimedTable log = TimedTable.read(file, hints, twin.signals(), notes);
    List<String> logged =
        twin.inputs().stream()
            .filter(
                name ->
                    log.table().rows() > twin.leastHistory() && log.table().find(name).isPresent())
            .toList();
    TimedTable timed = log.aligned(twin.signals(), logged, twin.step(), notes);
    CsvTable table = timed.table();
    if (table.rows() < twin.leastHistory()) {
      throw new InvalidInputException(
          "%s: the twin starts from %s rows, but there are %s"
              .formatted(file, twin.leastHistory(), table.rows()));
    }
    int first = Math.max(0, table.rows() - twin.usefulHistory());
    int rows = table.rows() - first;
    if (rows > 1) {
      requireStep(table, timed.times(), first, twin.step());
    }
    List<double[]> signals = twin.signals().stream().map(s -> finite(table, s, first)).toList();
    List<double[]> inputs = new ArrayList<>();
    for (int j = 0; j < usual.length; j++) {
      String name = twin.inputs().get(j);
      boolean recorded = rows > twin.leastHistory() && table.find(name).isPresent();
      inputs.add(
          recorded ? finite(table, name, first) : Series.repeat(table.rows(), usual[j]).column(0));
    }
    return new Run(rows(signals, first), rows(inputs, first));
  }

  private static Series rows(List<double[]> columns, int first) {
    return Series.of(
        IntStream.range(first, columns.get(0).length)
            .mapToObj(row -> columns.stream().mapToDouble(column -> column[row]).toArray())
            .toArray(double[][]::new));
  }

  private static void requireStep(CsvTable table, double[] times, int first, double step) {
    for (int row = first + 1; row < times.length; row++) {
      if (!(Math.abs(times[row] - times[row - 1] - step) <= STEP_TOLERANCE * step)) {
        throw new InvalidInputException(
            "%s, line %s: the last rows must be %s s apart, as the twin's samples are"
                .formatted(table.file(), table.line(row), Numbers.plain(step)));
      }
    }
  }

  private static double[] finite(CsvTable table, String name, int first) {
    return finite(table, name, table.numbers(table.column(name)), first);
  }

  private static double[] finite(CsvTable table, String name, double[] values, int first) {
    for (int row = first; row < values.length; row++) {
      if (!Double.isFinite(values[row])) {
        throw new InvalidInputException(
            "%s, line %s: '%s' has no finite value".formatted(table.file(), table.line(row), name));
      }
    }
    return values;
  }
}
