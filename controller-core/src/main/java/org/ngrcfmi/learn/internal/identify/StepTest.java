package org.ngrcfmi.learn.internal.identify;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/** A run whose inputs move just once, soon after it starts at rest. */
final class StepTest {
  /** Signals are at rest if they move by less than this share of their range in the run. */
  private static final double STILL = 0.05;

  private StepTest() {}

  /** Gives each such run the rest before it, without which no fit would see the step. */
  static Recordings withRest(Recordings data) {
    return new Recordings(
        data.signals(),
        data.inputs(),
        data.step(),
        data.runs().stream().map(StepTest::withRest).toList());
  }

  private static Run withRest(Run run) {
    int[] moves =
        IntStream.range(1, run.samples())
            .filter(row -> !Arrays.equals(run.inputs().row(row), run.inputs().row(row - 1)))
            .toArray();
    if (moves.length != 1 || moves[0] > HeldOut.WARM_UP) {
      return run;
    }
    List<Spread> before = Spread.ofColumns(List.of(run.signals().slice(0, moves[0])));
    List<Spread> whole = Spread.ofColumns(List.of(run.signals()));
    if (IntStream.range(0, whole.size())
        .anyMatch(s -> before.get(s).deviation() > STILL * whole.get(s).width())) {
      return run;
    }
    return new Run(
        after(before.stream().mapToDouble(Spread::mean).toArray(), run.signals()),
        after(run.inputs().row(0), run.inputs()));
  }

  private static Series after(double[] rest, Series rows) {
    var all = new Series.Builder(rows.columns(), HeldOut.WARM_UP + rows.rows());
    all.addAll(Series.repeat(HeldOut.WARM_UP, rest));
    all.addAll(rows);
    return all.build();
  }
}
