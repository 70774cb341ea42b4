package org.ngrcfmi.app.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.Summary;

/**
 * All that the run page shows.
 *
 * @param plots null if the run stopped early, or if they cannot be read
 * @param problems what is wrong with the run's folder
 */
public record RunView(
    Summary summary, @Nullable Plots plots, List<Download> files, List<String> problems) {
  /** The files that the page offers, in the order in which a report takes them in. */
  public static final List<String> OFFERED =
      List.of(
          RunFiles.CONTROLLER,
          RunFiles.SYSTEM,
          RunFiles.SCENARIO,
          RunFiles.TRIALS,
          RunFiles.SCAN,
          RunFiles.UNCONTROLLED,
          RunFiles.CONTROLLED);

  /** {@code gzip} is the file's content in Base64, if the page carries it. */
  public record Download(String name, long bytes, @Nullable String gzip) {}
}
