package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/**
 * Finds the parts of records that only repeat earlier ones, such as the cycles of a periodic test.
 * A twin has in effect seen such a part even if its fit left it out.
 */
record Repeats(List<Run> runs, List<Spread> signals, List<Spread> inputs) {
  private static final int PARTS = 24;
  private static final int LEAST_STEPS = 40;
  private static final int PROBES = 64;

  /** Parts are alike if they differ by less than this share of their own variation. */
  private static final double ALIKE = 0.2;

  /** The fewest steps that must remain to be worth a fit. */
  private static final int LEAST_LEFT = 200;

  List<Stretch> removeFrom(List<Stretch> stretches) {
    int length = Math.max(LEAST_STEPS, Stretch.steps(stretches) / PARTS);
    List<Stretch> novel = new ArrayList<>();
    for (Stretch part : stretches.stream().flatMap(s -> s.split(length).stream()).toList()) {
      if (Stretch.steps(novel) < LEAST_LEFT || !repeats(part, Records.joined(novel))) {
        novel.add(part);
      }
    }
    return Records.joined(novel);
  }

  /** Its halves are matched apart, as a part may straddle the end of the cycle that it repeats. */
  private boolean repeats(Stretch part, List<Stretch> earlier) {
    double limit = ALIKE * ALIKE * variation(part);
    return part.split((part.steps() + 1) / 2).stream()
        .allMatch(half -> earlier.stream().anyMatch(other -> occurs(half, other, limit)));
  }

  private boolean occurs(Stretch part, Stretch within, double limit) {
    int last = Math.min(within.to(), runs.get(within.run()).samples() - part.steps());
    last = within.run() == part.run() ? Math.min(last, part.from() - 2 * part.steps()) : last;
    for (int from = within.from(); from <= last; from++) {
      double sum = 0;
      for (int probe = 0; probe < PROBES && sum <= limit * PROBES; probe++) {
        int offset = (int) ((long) probe * part.steps() / PROBES);
        sum += distance(part.run(), part.from() + offset, within.run(), from + offset);
      }
      if (sum <= limit * PROBES) {
        return true;
      }
    }
    return false;
  }

  /** The mean squared distance of a part's rows from their mean. */
  private double variation(Stretch part) {
    Run run = runs.get(part.run());
    return variation(run.signals().slice(part.from(), part.to()), signals)
        + variation(run.inputs().slice(part.from(), part.to()), inputs);
  }

  private static double variation(Series rows, List<Spread> usual) {
    List<Spread> own = Spread.ofColumns(List.of(rows));
    return IntStream.range(0, own.size())
        .mapToDouble(c -> own.get(c).deviation() / usual.get(c).deviation())
        .map(share -> share * share)
        .sum();
  }

  private double distance(int run, int row, int otherRun, int otherRow) {
    Run a = runs.get(run);
    Run b = runs.get(otherRun);
    return distance(a.signals(), row, b.signals(), otherRow, signals)
        + distance(a.inputs(), row, b.inputs(), otherRow, inputs);
  }

  private static double distance(Series a, int row, Series b, int otherRow, List<Spread> usual) {
    double sum = 0;
    for (int c = 0; c < usual.size(); c++) {
      double difference = (a.get(row, c) - b.get(otherRow, c)) / usual.get(c).deviation();
      sum += difference * difference;
    }
    return sum;
  }
}
