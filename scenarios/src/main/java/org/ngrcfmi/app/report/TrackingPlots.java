package org.ngrcfmi.app.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Summary;
import org.ngrcfmi.app.run.TrackingPart;
import org.ngrcfmi.data.VersionedJson;

/**
 * The content of a set-point controller's {@code plots.json}.
 *
 * @param step seconds between the trial's rows
 * @param row the numbers of those that are kept; null in a run of release 0.2.0, which has each
 * @param signals in the order of the summary's; like the set points and the commands, of one trial
 * @param moving the edges and the prices; null in a run of release 0.2.0
 * @param measured each of the twin's signals in the run that it has not seen
 * @param predicted the same by the twin
 */
public record TrackingPlots(
    double step,
    @Nullable Column row,
    List<Column> signals,
    List<Column> setPoints,
    List<Column> commands,
    @Nullable List<Column> moving,
    Column phase,
    Column hold,
    List<Column> measured,
    List<Column> predicted) {
  private static final VersionedJson<TrackingPlots> FORMAT =
      new VersionedJson<>("ngrc-tracking-plots", 1, TrackingPlots.class);

  /** A longer trial is drawn by its peaks. */
  private static final int MAX_ROWS = 20_000;

  /** Reads the CSV files of a finished run. */
  static TrackingPlots of(Path folder, Summary summary, TrackingPart part) throws IOException {
    int signals = summary.plant().signals().size();
    int actuators = requireNonNull(summary.control()).actuators().size();
    int commands =
        signals
            + actuators
            + part.disturbances().size()
            + (part.loads() == null ? 0 : part.loads().size());
    int moving = commands + actuators + part.track().size();
    int phase = moving + (part.operation() == null ? 0 : part.operation().moving().size());
    TrialPlots.Trace shown = trace(folder.resolve(RunFiles.CONTROLLED), phase + 2, MAX_ROWS);
    List<Column> trial = shown.columns();
    int predicted = part.twin().signals().size();
    List<Column> check =
        trace(folder.resolve(RunFiles.VALIDATION), 2 * predicted, Integer.MAX_VALUE).columns();
    return new TrackingPlots(
        summary.plant().step(),
        shown.row(),
        trial.subList(0, signals),
        trial.subList(commands + actuators, moving),
        trial.subList(commands, commands + actuators),
        trial.subList(moving, phase),
        trial.get(phase),
        trial.get(phase + 1),
        check.subList(0, predicted),
        check.subList(predicted, 2 * predicted));
  }

  public static TrackingPlots read(Path file) throws IOException {
    return FORMAT.read(file);
  }

  void write(Path file) throws IOException {
    FORMAT.write(file, this);
  }

  private static TrialPlots.Trace trace(Path file, int width, int mostRows) throws IOException {
    var thinner = Thinner.evenly(width, TraceRows.lines(file), mostRows);
    TraceRows.read(file, width, thinner);
    return TrialPlots.Trace.of(0, thinner.kept(), width);
  }
}
