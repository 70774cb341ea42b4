package org.ngrcfmi.app.transition;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.data.AtomicFile;
import org.ngrcfmi.data.CsvWriter;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.Trust;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Grid;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.twin.Twin;

/** The twin's bifurcation diagram over the training values, the start, the target and any range. */
record Diagram(Scan scan, List<Trust.Verdict> verdicts) {
  private static final int INTERVALS = 100;
  private static final double MARGIN = 0.12;
  private static final int MAX_MAXIMA = 100;

  static Diagram of(Twin twin, Goal goal, Continuation continuation) {
    Spread trained = twin.coverage().parameter();
    var values = new TreeSet<>(List.of(goal.schedule().first(), goal.schedule().last()));
    RegimeRange range = goal.range();
    if (range != null) {
      values.addAll(List.of(range.min(), range.max()));
    }
    double low = Math.min(trained.min(), values.first());
    double high = Math.max(trained.max(), values.last());
    double margin = MARGIN * (high - low);
    double step = Double.parseDouble(Numbers.rounded((high - low + 2 * margin) / INTERVALS, 1));
    values.addAll(
        new Grid(multiple(low - margin, step), multiple(high + margin, step), step).values());
    Scan scan = continuation.scan(Dynamics.of(twin, goal.observe()), List.copyOf(values));
    return new Diagram(
        scan, Trust.of(twin, twin.signals().indexOf(goal.observe()), continuation).along(scan));
  }

  void write(Path folder) throws IOException {
    AtomicFile.write(
        folder.resolve(RunFiles.SCAN),
        out -> {
          var csv =
              new CsvWriter(out, List.of("parameter", "regime", "period", "trusted", "reason"));
          for (int i = 0; i < verdicts.size(); i++) {
            Scan.Point point = scan.points().get(i);
            csv.number(point.parameter()).text(point.behaviour().regime().label());
            csv.integer(point.behaviour().period()).text("" + verdicts.get(i).trusted());
            csv.text(verdicts.get(i).reason()).endRow();
          }
          csv.flush();
        });
    AtomicFile.write(
        folder.resolve(RunFiles.MAXIMA),
        out -> {
          var csv = new CsvWriter(out, List.of("parameter", "maximum"));
          for (Scan.Point point : scan.points()) {
            for (double maximum : point.behaviour().maxima().stream().limit(MAX_MAXIMA).toList()) {
              csv.numbers(point.parameter(), maximum).endRow();
            }
          }
          csv.flush();
        });
  }

  private static double multiple(double value, double step) {
    return Double.parseDouble(Numbers.rounded(Math.rint(value / step) * step, 14));
  }
}
