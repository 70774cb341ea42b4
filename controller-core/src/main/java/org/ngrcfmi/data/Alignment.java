package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings columns that were logged at different times onto the same rows. The slowest polled signal
 * sets the pace, so that its samples are measured and not made up.
 */
final class Alignment {
  private static final int MAX_ROWS = 5_000_000;

  private final RawRecording raw;
  private final @Nullable Double wantedStep;
  private final DoubleStream.Builder times = DoubleStream.builder();
  private final IntStream.Builder lines = IntStream.builder();
  private final List<DoubleStream.Builder> columns = new ArrayList<>();
  private String paces = "";
  private double rows;

  private Alignment(RawRecording raw, @Nullable Double wantedStep) {
    this.raw = raw;
    this.wantedStep = wantedStep;
    raw.columns().forEach(column -> columns.add(DoubleStream.builder()));
  }

  /** The recording itself, if its rows are complete but for lost readings. */
  static RawRecording of(RawRecording raw, @Nullable Double step, Consumer<String> notices) {
    List<String> sparse =
        raw.columns().stream()
            .filter(column -> Channel.isSparse(column, raw.time))
            .map(column -> "'" + column.name + "'")
            .toList();
    if (sparse.isEmpty()) {
      return raw;
    }
    var alignment = new Alignment(raw, step);
    int from = 0;
    double latest = Double.NEGATIVE_INFINITY;
    for (int row = 0; row < raw.time.length; row++) {
      if (raw.time[row] < latest) {
        alignment.add(from, row, latest);
        from = row;
      }
      latest = Double.isFinite(raw.time[row]) ? raw.time[row] : latest;
    }
    alignment.add(from, raw.time.length, latest);
    notices.accept(
        "%s: %s %s not logged in every row; inputs hold between their entries%s"
            .formatted(
                raw.file,
                String.join(", ", sparse),
                sparse.size() == 1 ? "is" : "are",
                alignment.paces));
    return raw.withRows(
        alignment.times.build().toArray(),
        alignment.lines.build().toArray(),
        alignment.columns.stream().map(column -> column.build().toArray()).toList());
  }

  /** Adds a stretch of rows over which time does not fall. */
  private void add(int from, int to, double end) {
    List<Channel> signals =
        raw.signals().stream().map(column -> new Channel(column, raw.time, from, to)).toList();
    List<Channel> inputs =
        raw.inputs.stream().map(column -> new Channel(column, raw.time, from, to)).toList();
    List<Channel> all = Stream.concat(signals.stream(), inputs.stream()).toList();
    Comparator<Channel> byStep = Comparator.comparingDouble(signal -> signal.cadence.step());
    Channel pace =
        signals.stream()
            .filter(signal -> signal.cadence.periodic() && !signal.onChange)
            .max(byStep)
            .or(() -> signals.stream().min(byStep))
            .orElseThrow();
    if (pace.time.length < 2 || all.stream().anyMatch(channel -> channel.time.length == 0)) {
      return;
    }
    double own = pace.cadence.step();
    double step =
        wantedStep != null && (!pace.cadence.periodic() || Cadence.SKIP * wantedStep <= own)
            ? wantedStep
            : own;
    paces = ", and samples follow '%s', every %s s".formatted(pace.name, Numbers.plain(step));
    for (double now : grid(pace, step, end)) {
      double[] row =
          DoubleStream.concat(
                  signals.stream().mapToDouble(signal -> signal.signalAt(now, step, own)),
                  inputs.stream().mapToDouble(input -> input.inputOver(now, step)))
              .toArray();
      int missing =
          IntStream.range(0, row.length).filter(i -> Double.isNaN(row[i])).findFirst().orElse(-1);
      times.add(now);
      lines.add((missing < 0 ? pace : all.get(missing)).lineAt(now));
      IntStream.range(0, row.length).forEach(i -> columns.get(i).add(row[i]));
    }
  }

  /** The times of a periodic signal with those that it skips, or else even ones. */
  private double[] grid(Channel pace, double step, double end) {
    double[] known = pace.time;
    DoubleStream.Builder grid = DoubleStream.builder();
    double last = known[pace.cadence.periodic() ? known.length - 1 : 0];
    for (int i = 0; known[i] < last; i++) {
      double interval = known[i + 1] - known[i];
      if (pace.bridges(i)) {
        double parts = Math.max(1, Math.rint(interval / step));
        fill(grid, known[i], interval / parts, parts);
      } else {
        fill(grid, known[i], pace.cadence.step(), 2);
      }
    }
    double rest = (pace.onChange ? end : known[known.length - 1]) - last;
    fill(grid, last, step, Math.floor(rest / step + Timeline.TOLERANCE) + 1);
    return grid.build().toArray();
  }

  private void fill(DoubleStream.Builder grid, double start, double step, double count) {
    rows += count;
    if (rows > MAX_ROWS) {
      throw new InvalidInputException(
          "%s: a step of %s s gives more samples than the limit of %s; give a longer --step"
              .formatted(raw.file, Numbers.plain(step), MAX_ROWS));
    }
    IntStream.range(0, (int) count).forEach(i -> grid.add(start + i * step));
  }
}
