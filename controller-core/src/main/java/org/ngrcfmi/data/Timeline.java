package org.ngrcfmi.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cuts one file into unbroken stretches and puts each on an even grid. */
final class Timeline {
  /** Shorter stretches are left out. */
  static final int MIN_SAMPLES = 4;

  /** Time stamps are often rounded; within this share of a step they count as on the grid. */
  static final double TOLERANCE = 0.01;

  private final RawRecording raw;
  private final List<Readings> columns;
  private final Consumer<String> notices;
  private final int[] rows;
  private final double[] time;
  private final double step;
  private final boolean even;

  /** The recording must not be {@link RawRecording#isShort short}. */
  Timeline(RawRecording raw, Consumer<String> notices) {
    this.raw = raw;
    this.notices = message -> notices.accept(raw.file + ": " + message);
    columns = raw.columns();
    rows = IntStream.range(0, raw.time.length).filter(row -> !isRepeatedBelow(row)).toArray();
    time = Arrays.stream(rows).mapToDouble(row -> raw.time[row]).toArray();
    double[] intervals = Cadence.intervals(time);
    double median = intervals[intervals.length / 2];
    double[] usual =
        Arrays.stream(intervals)
            .filter(h -> Math.abs(h - median) <= 4 * TOLERANCE * median)
            .toArray();
    even = usual.length > 0.6 * intervals.length;
    long exact = Arrays.stream(usual).filter(h -> Math.abs(h - median) <= 1e-6 * median).count();
    Cadence cadence = Cadence.of(time);
    // Events between exact rows are no jitter, and must not move the step.
    step =
        cadence.periodic() && exact <= 0.6 * intervals.length
            ? cadence.step()
            : even
                ? Cadence.roundMean(usual, intervals.length - usual.length)
                : Double.parseDouble(
                    Numbers.rounded(Arrays.stream(usual).average().orElseThrow(), 2));
    if (rows.length < raw.time.length) {
      this.notices.accept(
          "%s rows repeat a time, as at events; the last row of each time is used"
              .formatted(raw.time.length - rows.length));
    }
  }

  /** The usual time between rows. */
  double step() {
    return step;
  }

  List<RecordingReader.Piece> pieces(double gridStep) {
    List<RecordingReader.Piece> runs = new ArrayList<>();
    List<String> breaks = new ArrayList<>();
    int interpolated = 0;
    int from = 0;
    while (from < rows.length) {
      if (!isComplete(from)) {
        breaks.add("a missing value on line " + raw.lines[rows[from++]]);
        continue;
      }
      int to = from + 1;
      while (to < rows.length && isComplete(to) && !isGapBefore(to)) {
        to++;
      }
      if (to < rows.length && isComplete(to)) {
        String kind = interval(to) < 0 ? "time running backwards" : "a gap in time";
        breaks.add(kind + " on line " + raw.lines[rows[to]]);
      }
      var grid =
          new Resampler(
              raw, Arrays.copyOfRange(rows, from, to), gridStep, gridStep > Cadence.SKIP * step);
      if (grid.samples() >= MIN_SAMPLES) {
        runs.add(new RecordingReader.Piece(raw.file, time[from], grid.run()));
        interpolated += grid.interpolated();
      }
      from = to;
    }
    report(runs, breaks, interpolated, gridStep);
    return runs;
  }

  private void report(
      List<RecordingReader.Piece> runs, List<String> breaks, int interpolated, double gridStep) {
    if (!breaks.isEmpty()) {
      String more = breaks.size() > 1 ? " and " + (breaks.size() - 1) + " more breaks" : "";
      notices.accept(
          "split at %s%s, leaving %s usable %s"
              .formatted(breaks.get(0), more, runs.size(), runs.size() == 1 ? "run" : "runs"));
    }
    if (interpolated > 0 || Math.abs(gridStep - step) > TOLERANCE * step) {
      notices.accept(
          "%s; resampled to a step of %s s, %s samples by interpolation"
              .formatted(
                  even ? "sampled every " + Numbers.plain(step) + " s" : "unevenly sampled",
                  Numbers.plain(gridStep),
                  interpolated));
    }
  }

  private boolean isRepeatedBelow(int row) {
    double now = raw.time[row];
    return row + 1 < raw.time.length && Math.abs(raw.time[row + 1] - now) <= 1e-14 * Math.abs(now);
  }

  private double interval(int index) {
    return index > 0 && index < time.length ? time[index] - time[index - 1] : 0;
  }

  /** On an even grid one lost row is a gap. Variable steps must stand out from their neighbours. */
  private boolean isGapBefore(int index) {
    double limit =
        even
            ? Cadence.SKIP * step
            : 5 * Math.max(step, Math.max(interval(index - 1), interval(index + 1)));
    return interval(index) < 0 || interval(index) > limit;
  }

  private boolean isComplete(int index) {
    return Double.isFinite(time[index])
        && columns.stream().allMatch(column -> Double.isFinite(column.values[rows[index]]));
  }
}
