package org.ngrcfmi.app.report;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Summary;

/**
 * All that the run page shows.
 *
 * @param plots null if the run stopped early, or if they cannot be read
 * @param trackingPlots in their place for a set-point controller
 * @param trialPlots the further trials that can be opened; null in a run of release 0.2.0
 * @param problems what is wrong with the run's folder
 */
public record RunView(
    Summary summary,
    @Nullable Plots plots,
    @Nullable TrackingPlots trackingPlots,
    @Nullable TrialPlots trialPlots,
    List<Download> files,
    List<String> problems) {

  /** The files that the page offers, in the order in which a report takes them in. */
  public static List<String> offered(Summary summary) {
    List<String> own =
        summary.tracking() != null
            ? List.of(RunFiles.RESPONSES, RunFiles.VALIDATION)
            : summary.goal() != null && summary.goal().range() != null
                ? List.of(RunFiles.REQUESTS, RunFiles.SCAN, RunFiles.UNCONTROLLED)
                : List.of(RunFiles.SCAN, RunFiles.UNCONTROLLED);
    return Stream.of(
            List.of(
                RunFiles.CONTROLLER,
                RunFiles.MODELICA_ZIP,
                RunFiles.SYSTEM,
                RunFiles.SCENARIO,
                RunFiles.TRIALS),
            own,
            List.of(RunFiles.CONTROLLED))
        .flatMap(List::stream)
        .toList();
  }

  /** {@code gzip} is the file's content in Base64, if the page carries it. */
  public record Download(String name, long bytes, @Nullable String gzip) {}
}
