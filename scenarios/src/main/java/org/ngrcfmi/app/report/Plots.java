package org.ngrcfmi.app.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.VersionedJson;
import org.ngrcfmi.plan.Candidate;

/**
 * The content of {@code plots.json}: what the run page draws, at a size that does not grow with the
 * run's length.
 *
 * @param measure the course of an objective's measure, unless that is the distance from the target
 * @param maxima of the observed signal over time under control, which show the regimes of a goal
 *     with a range
 */
public record Plots(
    Trace controlled,
    Trace uncontrolled,
    List<ScanPoint> diagram,
    Choice choice,
    @Nullable Measure measure,
    List<Curve> spectrum,
    @Nullable Curve maxima) {
  private static final VersionedJson<Plots> FORMAT =
      new VersionedJson<>("ngrc-plots", 1, Plots.class);

  /**
   * Some rows of a trial.
   *
   * @param rows how many the trial has
   * @param row the numbers of those kept
   * @param columns as in the trial's CSV file, without the time
   */
  record Trace(int rows, Column row, List<Column> columns) {}

  record ScanPoint(
      double parameter,
      String regime,
      int period,
      boolean trusted,
      String reason,
      List<Double> maxima) {}

  /** The candidates, and the objective that ranks them. */
  record Choice(String quantity, double limit, List<Candidate> candidates) {}

  /** {@code of} is "controlled", "uncontrolled" or "target". */
  record Curve(String of, Column x, Column y) {}

  record Measure(String label, @Nullable Double limit, List<Curve> curves) {}

  public static Plots read(Path file) throws IOException {
    return FORMAT.read(file);
  }

  void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }
}
