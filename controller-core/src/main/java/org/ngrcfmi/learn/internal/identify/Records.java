package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;

/** Recordings as identification sees them: their ranges, their saturations, and their folds. */
final class Records {
  /** The most steps that the search uses, and that the final fit does, over all signals. */
  private static final int SEARCH_STEPS = 8000;

  private static final int FINAL_STEPS = 40_000;

  /** Longer records are sampled by stretches of this length. */
  private static final int PART = 2000;

  private static final int FOLDS = 4;

  final Recordings data;
  final List<Spread> signals;
  final List<Spread> changes;
  final List<Spread> inputs;

  /** The most white noise that each signal can carry, as a deviation. */
  final List<Double> noise;

  final List<DrivenTwin.Saturation> saturations = new ArrayList<>();

  /** What the final fit uses. */
  final List<Stretch> all;

  /** Contiguous parts, each left out in turn. No part repeats another. */
  final List<List<Stretch>> folds = new ArrayList<>();

  /** The share of the steps that only repeat earlier ones. */
  final double repeated;

  /**
   * Whether each input makes one step or pulse, and some lie in one fold, which no fit can spare.
   */
  final boolean indivisible;

  private final List<Run> leading;

  Records(Recordings data) {
    this.data = data;
    signals = Spread.ofColumns(data.runs().stream().map(Run::signals).toList());
    inputs = Spread.ofColumns(data.runs().stream().map(Run::inputs).toList());
    changes =
        Spread.ofColumns(data.runs().stream().map(run -> differences(run.signals())).toList());
    noise = noise();
    leading = data.runs().stream().map(FreeRun::leading).toList();
    for (int s = 0; s < signals.size(); s++) {
      for (boolean upper : List.of(false, true)) {
        if (saturates(s, upper)) {
          saturations.add(
              new DrivenTwin.Saturation(
                  s, upper ? signals.get(s).max() : signals.get(s).min(), upper));
        }
      }
    }
    List<Stretch> whole =
        IntStream.range(0, data.runs().size())
            .mapToObj(i -> new Stretch(i, 0, data.runs().get(i).samples() - 1))
            .filter(stretch -> stretch.steps() > 0)
            .toList();
    all = sampled(whole, FINAL_STEPS / signals.size());
    List<Stretch> novel = new Repeats(data.runs(), signals, inputs).removeFrom(all);
    repeated = 1 - (double) Stretch.steps(novel) / Stretch.steps(all);
    cut(sampled(novel, Math.max(PART, SEARCH_STEPS / signals.size())));
    indivisible =
        IntStream.range(0, inputs.size())
                .allMatch(j -> moves(j, whole).length == 1 || moves(j, whole).length == 2)
            && IntStream.range(0, inputs.size())
                .anyMatch(j -> folds.stream().filter(f -> moves(j, f).length > 0).count() == 1);
  }

  /** An input's changes from one row to the next, where it has any. */
  double[] moves(int input, List<Stretch> stretches) {
    return stretches.stream()
        .flatMapToDouble(
            s -> {
              Series rows = data.runs().get(s.run()).inputs();
              return IntStream.range(s.from(), s.to())
                  .mapToDouble(i -> rows.get(i + 1, input) - rows.get(i, input));
            })
        .filter(move -> move != 0)
        .toArray();
  }

  List<Run> runs(boolean feedThrough) {
    return feedThrough ? leading : data.runs();
  }

  /** All folds but one; all of them for an index that none has, or if they are indivisible. */
  List<Stretch> without(int fold) {
    return joined(
        IntStream.range(0, FOLDS)
            .filter(i -> i != fold || indivisible)
            .mapToObj(folds::get)
            .flatMap(List::stream)
            .toList());
  }

  /**
   * Whether the signals move so little in a sample that feed-through cannot matter. A twin could
   * then gain from it only by reading a controller's answer to the very signal that it is to
   * predict.
   */
  boolean isSmooth() {
    return IntStream.range(0, signals.size())
        .allMatch(s -> changes.get(s).deviation() < 0.01 * signals.get(s).deviation());
  }

  /** The most steps that a run through a fold can have. */
  int longestInAFold() {
    return folds.stream().flatMap(List::stream).mapToInt(Stretch::steps).max().orElseThrow();
  }

  int searchSteps() {
    return Stretch.steps(without(-1));
  }

  /** Stretches that touch become one. */
  static List<Stretch> joined(List<Stretch> stretches) {
    List<Stretch> result = new ArrayList<>();
    for (Stretch next : stretches) {
      Stretch last = result.isEmpty() ? null : result.get(result.size() - 1);
      if (last != null && last.run() == next.run() && last.to() == next.from()) {
        result.set(result.size() - 1, new Stretch(last.run(), last.from(), next.to()));
      } else {
        result.add(next);
      }
    }
    return result;
  }

  private void cut(List<Stretch> stretches) {
    long total = Stretch.steps(stretches);
    for (int fold = 0; fold < FOLDS; fold++) {
      List<Stretch> parts = new ArrayList<>();
      long before = 0;
      for (Stretch s : stretches) {
        int from = (int) Math.max(0, total * fold / FOLDS - before);
        int to = (int) Math.min(s.steps(), total * (fold + 1) / FOLDS - before);
        if (to > from) {
          parts.add(new Stretch(s.run(), s.from() + from, s.from() + to));
        }
        before += s.steps();
      }
      folds.add(parts);
    }
  }

  /** Evenly spread parts, with about so many steps in all at most. */
  static List<Stretch> sampled(List<Stretch> stretches, int most) {
    int total = Stretch.steps(stretches);
    if (total <= most) {
      return stretches;
    }
    List<Stretch> parts =
        stretches.stream().flatMap(s -> s.split(Math.min(PART, most / FOLDS)).stream()).toList();
    int count = (int) Math.max(1, (long) parts.size() * most / total);
    return joined(
        IntStream.range(0, count)
            .mapToObj(i -> parts.get((int) ((i + 0.5) * parts.size() / count)))
            .toList());
  }

  /** A signal saturates if it runs into the end of its range at speed, and then stays there. */
  private boolean saturates(int signal, boolean upper) {
    Spread spread = signals.get(signal);
    double level = upper ? spread.max() : spread.min();
    double resolution = 1e-4 * spread.width();
    double quantum = spread.width();
    List<double[]> columns = data.runs().stream().map(run -> run.signals().column(signal)).toList();
    for (double[] y : columns) {
      for (int i = 1; i < y.length; i++) {
        quantum = y[i] == y[i - 1] ? quantum : Math.min(quantum, Math.abs(y[i] - y[i - 1]));
      }
    }
    int held = 0;
    for (double[] y : columns) {
      for (int i = 3; i < y.length; i++) {
        int first = i;
        while (i < y.length && Math.abs(y[i] - level) <= resolution) {
          i++;
        }
        boolean abrupt = Math.abs(y[first - 2] - level) > 20 * Math.max(resolution, quantum);
        held += abrupt && i - first >= 5 ? i - first : 0;
      }
    }
    return held > 0.005 * columns.stream().mapToInt(y -> y.length).sum();
  }

  /**
   * The kth difference of white noise has C(2k, k) times its variance. Motion only adds to that.
   */
  private List<Double> noise() {
    double[] least = signals.stream().mapToDouble(Spread::deviation).toArray();
    List<Series> parts = data.runs().stream().map(Run::signals).toList();
    double gain = 1;
    for (int k = 1; k <= 4; k++) {
      parts = parts.stream().map(Records::differences).toList();
      gain *= (4.0 * k - 2) / k;
      List<Spread> spreads = Spread.ofColumns(parts);
      for (int s = 0; s < least.length; s++) {
        double deviation = spreads.get(s).deviation() / Math.sqrt(gain);
        least[s] =
            deviation < least[s]
                ? Math.max(deviation, 1e-9 * signals.get(s).deviation())
                : least[s];
      }
    }
    return Arrays.stream(least).boxed().toList();
  }

  static Series differences(Series series) {
    var result = new Series.Builder(series.columns(), series.rows());
    for (int i = 1; i < series.rows(); i++) {
      double[] row = series.row(i);
      Gram.addScaled(row, -1, series.row(i - 1), row.length);
      result.add(row);
    }
    return result.build();
  }
}
