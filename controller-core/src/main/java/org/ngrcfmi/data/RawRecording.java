package org.ngrcfmi.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns of one file that may enter a run, row for row as they stand there. */
final class RawRecording {
  final Path file;
  final double[] time;
  final int[] lines;
  final List<double[]> inputs = new ArrayList<>();
  private final Map<String, double @Nullable []> signals = new LinkedHashMap<>();

  RawRecording(TimedTable timed) {
    CsvTable table = timed.table();
    file = table.file();
    time = timed.times();
    lines = IntStream.range(0, table.rows()).map(table::line).toArray();
  }

  void addInput(double constant) {
    double[] values = new double[time.length];
    Arrays.fill(values, constant);
    inputs.add(values);
  }

  /** Adds an input's column, which must agree with a value that was also {@code given}. */
  void addInput(String name, double[] values, @Nullable Double given) {
    if (Arrays.stream(values).noneMatch(Double::isFinite)) {
      if (given == null) {
        throw new InvalidInputException(file + ": column '" + name + "' has no values");
      }
      addInput(given);
      return;
    }
    for (int row = 0; given != null && row < values.length; row++) {
      if (Math.abs(values[row] - given) > 1e-9 * Math.abs(given)) {
        throw new InvalidInputException(
            "%s, line %s: '%s' is %s, but %s was given for this file"
                .formatted(
                    file, lines[row], name, Numbers.plain(values[row]), Numbers.plain(given)));
      }
    }
    inputs.add(values);
  }

  /** Adds a candidate signal; {@code values} is null for a column that holds no numbers. */
  void addSignal(String name, double @Nullable [] values) {
    signals.put(name, values);
  }

  /** Makes a column's sentinels and wild values missing ones, and says where they are. */
  void dropOutliers(String name, double[] values, Consumer<String> notices) {
    drop(name, values, Outliers.sentinels(values), "a logger's code for no reading", notices);
    drop(name, values, Outliers.spikes(values), "far from all other values", notices);
  }

  private void drop(
      String name, double[] values, int[] rows, String why, Consumer<String> notices) {
    if (rows.length > 0) {
      String more = rows.length > 1 ? ", and so are " + (rows.length - 1) + " more" : "";
      notices.accept(
          "%s, line %s: '%s' is %s, which is %s; it is taken as missing%s"
              .formatted(file, lines[rows[0]], name, Numbers.plain(values[rows[0]]), why, more));
      Arrays.stream(rows).forEach(row -> values[row] = Double.NaN);
    }
  }

  List<String> signalNames() {
    return List.copyOf(signals.keySet());
  }

  /** The numbers of the column of that name in any letter case, if there are any. */
  double @Nullable [] signal(String name) {
    if (signals.containsKey(name)) {
      return signals.get(name);
    }
    List<String> alike = signals.keySet().stream().filter(name::equalsIgnoreCase).toList();
    return alike.size() == 1 ? signals.get(alike.get(0)) : null;
  }
}
