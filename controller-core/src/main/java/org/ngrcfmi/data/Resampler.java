package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.List;

/**
 * Puts one unbroken stretch of rows on an even grid. Rows that lie on the grid are taken as they
 * are. Elsewhere signals follow a polynomial through the nearest rows, which stops at events.
 */
final class Resampler {
  /** Rows on each side of an interpolated sample. */
  private static final int REACH = 3;

  /** A grid may have this many times the samples of the file. */
  private static final int MAX_REFINEMENT = 100;

  private final List<double[]> signals;
  private final List<double[]> inputs;
  private final boolean coarser;
  private final int[] rows;
  private final double[] time;
  private final double step;
  private final int samples;
  private int interpolated;

  /** {@code coarser} says that a step spans several rows. */
  Resampler(RawRecording raw, int[] rows, double step, boolean coarser) {
    signals = raw.signals().stream().map(signal -> signal.values).toList();
    inputs = raw.inputs.stream().map(input -> input.values).toList();
    this.coarser = coarser;
    this.rows = rows;
    this.step = step;
    time = Arrays.stream(rows).mapToDouble(row -> raw.time[row] - raw.time[rows[0]]).toArray();
    double count = Math.floor(time[rows.length - 1] / step + Timeline.TOLERANCE) + 1;
    if (count > (double) MAX_REFINEMENT * rows.length) {
      throw new InvalidInputException(
          "%s: a step of %s s is more than %s times finer than the recording"
              .formatted(raw.file, Numbers.plain(step), MAX_REFINEMENT));
    }
    samples = (int) count;
  }

  int samples() {
    return samples;
  }

  /** How many samples of the last {@link #run} lay between rows. */
  int interpolated() {
    return interpolated;
  }

  Run run() {
    var measured = new Series.Builder(signals.size(), samples);
    var acting = new Series.Builder(inputs.size(), samples);
    interpolated = 0;
    int before = 0;
    for (int sample = 0; sample < samples; sample++) {
      double now = sample * step;
      while (before + 1 < time.length && time[before + 1] <= now) {
        before++;
      }
      boolean last = before + 1 == time.length;
      int nearest = last || now - time[before] < time[before + 1] - now ? before : before + 1;
      if (last || isOnGrid(nearest, now, time[before + 1] - time[before])) {
        measured.add(row(signals, nearest));
        acting.add(coarser ? meanInputs(now, nearest) : row(inputs, nearest));
      } else {
        measured.add(signalsAt(now, before));
        acting.add(coarser ? meanInputs(now, before) : inputsAt(now, before));
        interpolated++;
      }
    }
    return new Run(measured.build(), acting.build());
  }

  /** Close to the grid, and either exactly on it or in a stretch that is even but for rounding. */
  private boolean isOnGrid(int index, double now, double interval) {
    double offset = Math.abs(time[index] - now) / step;
    return offset <= 1e-6
        || (offset <= 2 * Timeline.TOLERANCE
            && Math.abs(interval - step) <= 4 * Timeline.TOLERANCE * step);
  }

  private double[] row(List<double[]> columns, int index) {
    double[] values = new double[columns.size()];
    Arrays.setAll(values, column -> columns.get(column)[rows[index]]);
    return values;
  }

  private double[] signalsAt(double now, int before) {
    double least = 0.1 * (time[before + 1] - time[before]);
    int from = before;
    while (from > Math.max(0, before + 1 - REACH)
        && !isEvent(from)
        && time[from] - time[from - 1] > least) {
      from--;
    }
    int to = before + 1;
    while (to < Math.min(time.length - 1, before + REACH)
        && !isEvent(to)
        && time[to + 1] - time[to] > least) {
      to++;
    }
    double[] values = new double[signals.size()];
    for (int node = from; node <= to; node++) {
      double weight = 1;
      for (int other = from; other <= to; other++) {
        weight *= other == node ? 1 : (now - time[other]) / (time[node] - time[other]);
      }
      int row = node == to ? firstAtTimeOf(node) : rows[node];
      for (int column = 0; column < values.length; column++) {
        double value = signals.get(column)[row];
        values[column] +=
            weight * (Double.isFinite(value) ? value : signals.get(column)[rows[node]]);
      }
    }
    return values;
  }

  /** What acts over a step that starts in this row, as each row holds until the next. */
  private double[] meanInputs(double now, int first) {
    double[] mean = row(inputs, first);
    double end = now + step;
    for (int index = first + 1;
        index < time.length && time[index] < end - Timeline.TOLERANCE * step;
        index++) {
      for (int i = 0; i < mean.length; i++) {
        double[] input = inputs.get(i);
        mean[i] += (input[rows[index]] - input[rows[index - 1]]) * (end - time[index]) / step;
      }
    }
    return mean;
  }

  /**
   * An input is interpolated where it keeps changing. At a lone jump it has the value that acts for
   * most of the step.
   */
  private double[] inputsAt(double now, int before) {
    double[] values = row(inputs, before);
    double[] earlier = row(inputs, Math.max(0, before - 1));
    double[] next = row(inputs, before + 1);
    double[] later = row(inputs, Math.min(time.length - 1, before + 2));
    double share = (now - time[before]) / (time[before + 1] - time[before]);
    for (int i = 0; i < values.length; i++) {
      if (earlier[i] != values[i] || later[i] != next[i]) {
        values[i] += share * (next[i] - values[i]);
      } else if (time[before + 1] - now < step / 2) {
        values[i] = next[i];
      }
    }
    return values;
  }

  private boolean isEvent(int index) {
    return firstAtTimeOf(index) != rows[index];
  }

  /** The file's row just before an event, where several rows share the time of {@code index}. */
  private int firstAtTimeOf(int index) {
    return index == 0 ? rows[0] : rows[index - 1] + 1;
  }
}
