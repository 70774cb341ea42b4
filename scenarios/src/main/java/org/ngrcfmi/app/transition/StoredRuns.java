package org.ngrcfmi.app.transition;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.run.RunFiles;
import org.ngrcfmi.app.run.StoredRun;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.VersionedJson;
import org.ngrcfmi.twin.Twin;

/** The runs that a transition learned from, and the content of its {@code data.json}. */
record StoredRuns(Recordings training, @Nullable List<Run> excited) {
  private static final VersionedJson<StoredRuns> FORMAT =
      new VersionedJson<>("ngrc-transition-data", 1, StoredRuns.class);

  /** More numbers than this could make a file too large to be read back. */
  private static final long MAX_NUMBERS = 1_000_000;

  static void write(Workspace workspace, Experiment experiment, Path folder) throws IOException {
    Recordings training = experiment.recordings();
    long columns = (long) training.signals().size() + training.inputs().size();
    if (columns * training.runs().stream().mapToLong(Run::samples).sum() <= MAX_NUMBERS) {
      boolean excited = workspace.knows(experiment.excitationKey());
      FORMAT.write(
          folder.resolve(RunFiles.DATA),
          new StoredRuns(training, excited ? experiment.excitation() : null));
    }
  }

  /**
   * Lets the workspace remember an earlier run's steps, and says which of them an experiment can
   * use.
   */
  static String recall(Workspace workspace, StoredRun run, Experiment now) throws IOException {
    if (run.has(RunFiles.TWIN) && !run.scenario().isTracking()) {
      Experiment then = Experiment.of(workspace, run.scenario());
      workspace.once(then.twinKey(), () -> Twin.read(run.file(RunFiles.TWIN)));
      if (run.has(RunFiles.DATA)) {
        StoredRuns stored = FORMAT.read(run.file(RunFiles.DATA));
        List<Run> excited = stored.excited;
        workspace.once(then.recordingKey(), stored::training);
        if (excited != null) {
          workspace.once(then.excitationKey(), () -> excited);
        }
      }
    }
    String twin = workspace.knows(now.twinKey()) ? "Kept the run's twin. " : "Learned a new twin. ";
    return twin
        + (!workspace.knows(now.recordingKey())
            ? "Recorded the plant again, since "
                + (run.has(RunFiles.DATA)
                    ? "it or its training has changed."
                    : "the folder holds no data.")
            : workspace.knows(now.excitationKey())
                ? "Recorded nothing."
                : "Kept the training runs, and excited only the actuators that the law needs.");
  }
}
