package org.ngrcfmi.data;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A step test whose only row from before the step has the time of the step itself. */
final class StepFromRest {
  private StepFromRest() {}

  /** Gives that row a sample of its own, if the inputs would otherwise never move. */
  static List<Run> completed(RawRecording raw, List<Run> runs, Consumer<String> notices) {
    Run first = runs.get(0);
    double[] after = first.inputs().row(0);
    double[] before =
        IntStream.range(0, after.length).mapToDouble(i -> raw.inputs.get(i).values[0]).toArray();
    if (raw.time[0] != raw.time[1]
        || Arrays.equals(before, after)
        || !Arrays.stream(before).allMatch(Double::isFinite)
        || Spread.ofColumns(runs.stream().map(Run::inputs).toList()).stream()
            .anyMatch(spread -> spread.width() > 0)) {
      return runs;
    }
    notices.accept(
        "%s: the inputs step at the first time, and the plant is taken to have rested before it"
            .formatted(raw.file));
    var longer =
        new Run(
            preceded(first.signals().row(0), first.signals()), preceded(before, first.inputs()));
    return IntStream.range(0, runs.size()).mapToObj(i -> i == 0 ? longer : runs.get(i)).toList();
  }

  private static Series preceded(double[] row, Series series) {
    var rows = new Series.Builder(row.length, series.rows() + 1);
    rows.add(row);
    rows.addAll(series);
    return rows.build();
  }
}
