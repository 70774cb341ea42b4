package org.ngrcfmi.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of one file that may enter a run, row for row as they stand there. */
final class RawRecording {
  final Path file;
  final double[] time;
  final int[] lines;
  final List<Readings> inputs = new ArrayList<>();
  private final Map<String, @Nullable Readings> signals = new LinkedHashMap<>();

  RawRecording(TimedTable timed) {
    this(
        timed.table().file(),
        timed.times(),
        IntStream.range(0, timed.table().rows()).map(timed.table()::line).toArray());
  }

  private RawRecording(Path file, double[] time, int[] lines) {
    this.file = file;
    this.time = time;
    this.lines = lines;
  }

  void addInput(String name, double constant) {
    double[] values = new double[time.length];
    Arrays.fill(values, constant);
    inputs.add(new Readings(name, values, lines));
  }

  /** Adds an input's column, which must agree with a value that was also {@code given}. */
  void addInput(Readings input, @Nullable Double given) {
    double[] values = input.values;
    if (Arrays.stream(values).noneMatch(Double::isFinite)) {
      if (given == null) {
        throw new InvalidInputException(file + ": column '" + input.name + "' has no values");
      }
      addInput(input.name, given);
      return;
    }
    for (int row = 0; given != null && row < values.length; row++) {
      if (Math.abs(values[row] - given) > 1e-9 * Math.abs(given)) {
        throw new InvalidInputException(
            "%s, line %s: '%s' is %s, but %s was given for this file"
                .formatted(
                    file,
                    input.lines[row],
                    input.name,
                    Numbers.plain(values[row]),
                    Numbers.plain(given)));
      }
    }
    inputs.add(input);
  }

  /** Adds a candidate signal; {@code readings} is null for a column that holds no numbers. */
  void addSignal(String name, @Nullable Readings readings) {
    // Most columns have the table's lines, and one array serves them all.
    signals.put(
        name,
        readings != null && Arrays.equals(readings.lines, lines)
            ? new Readings(readings.name, readings.values, lines)
            : readings);
  }

  List<String> signalNames() {
    return List.copyOf(signals.keySet());
  }

  /** The column of that name in any letter case, if it has numbers. */
  @Nullable Readings signal(String name) {
    if (signals.containsKey(name)) {
      return signals.get(name);
    }
    List<String> alike = signals.keySet().stream().filter(name::equalsIgnoreCase).toList();
    return alike.size() == 1 ? signals.get(alike.get(0)) : null;
  }

  /** Those that have numbers. */
  List<Readings> signals() {
    return signals.values().stream().filter(Objects::nonNull).toList();
  }

  /** The signals, and then the inputs. */
  List<Readings> columns() {
    return Stream.concat(signals().stream(), inputs.stream()).toList();
  }

  /** The same with just these signals. */
  RawRecording select(List<String> names) {
    var chosen = new RawRecording(file, time, lines);
    names.forEach(name -> chosen.addSignal(name, signal(name)));
    chosen.inputs.addAll(inputs);
    return chosen;
  }

  /** The same {@link #columns} with other rows. */
  RawRecording withRows(double[] newTime, int[] newLines, List<double[]> values) {
    var changed = new RawRecording(file, newTime, newLines);
    List<Readings> columns = columns();
    for (int i = 0; i < columns.size(); i++) {
      var column = new Readings(columns.get(i).name, values.get(i), newLines);
      if (i < columns.size() - inputs.size()) {
        changed.addSignal(column.name, column);
      } else {
        changed.inputs.add(column);
      }
    }
    return changed;
  }

  /** Makes sentinels and wild values missing ones, unwraps angles, and says so. */
  void clean(Consumer<String> notices) {
    for (Readings column : columns()) {
      drop(column, Outliers.sentinels(column.values), "a logger's code for no reading", notices);
    }
    unwrapAngles(notices);
    for (Readings column : columns()) {
      drop(column, Outliers.spikes(column.values), "far from all other values", notices);
    }
  }

  void unwrapAngles(Consumer<String> notices) {
    for (Readings signal : signals()) {
      Angles.unwrap(signal.values)
          .ifPresent(
              turn ->
                  notices.accept(
                      "%s: '%s' wraps after each turn of %s and is unwrapped; a twin or a controller needs it so too"
                          .formatted(file, signal.name, Numbers.rounded(turn, 10))));
    }
  }

  /** Whether it has too few times for a run. */
  boolean isShort() {
    return Cadence.intervals(time).length < Timeline.MIN_SAMPLES - 1;
  }

  private void drop(Readings column, int[] rows, String why, Consumer<String> notices) {
    if (rows.length > 0) {
      String more = rows.length > 1 ? ", and so are " + (rows.length - 1) + " more" : "";
      notices.accept(
          "%s, line %s: '%s' is %s, which is %s; it is taken as missing%s"
              .formatted(
                  file,
                  column.lines[rows[0]],
                  column.name,
                  Numbers.plain(column.values[rows[0]]),
                  why,
                  more));
      Arrays.stream(rows).forEach(row -> column.values[row] = Double.NaN);
    }
  }
}
