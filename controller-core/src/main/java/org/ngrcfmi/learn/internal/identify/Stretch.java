package org.ngrcfmi.learn.internal.identify;

import java.util.List;
import java.util.stream.LongStream;

/** The steps of a run from its row {@code from} to its row {@code to}. */
public record Stretch(int run, int from, int to) {
  int steps() {
    return to - from;
  }

  /** Without the steps before a row. It may then have none. */
  Stretch after(int row) {
    return new Stretch(run, Math.min(to, Math.max(from, row)), to);
  }

  /** In parts of about equal length, none longer than {@code most} steps. */
  List<Stretch> split(int most) {
    long count = (steps() + (long) most - 1) / most;
    return LongStream.range(0, count)
        .mapToObj(
            i ->
                new Stretch(
                    run,
                    from + (int) (steps() * i / count),
                    from + (int) (steps() * (i + 1) / count)))
        .toList();
  }

  /** Those that have steps from a row on, without their earlier ones. */
  static List<Stretch> after(int row, List<Stretch> stretches) {
    return stretches.stream().map(s -> s.after(row)).filter(s -> s.steps() > 0).toList();
  }

  static int steps(List<Stretch> stretches) {
    return stretches.stream().mapToInt(Stretch::steps).sum();
  }
}
