package org.ngrcfmi.app.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.data.VersionedJson;

/** Passes progress on, keeps the warnings, and shows the state in a file for the web view. */
public final class RunProgress implements Progress {
  public static final VersionedJson<State> FORMAT =
      new VersionedJson<>("ngrc-progress", 1, State.class);

  private static final long INTERVAL_NANOS = 200_000_000;

  /** {@code pid} tells a running job from one that was killed. */
  public record State(String scenario, long pid, String stage, int done, int total) {}

  private final Progress next;
  private final Path file;
  private final List<String> warnings = new ArrayList<>();
  private State state;
  private long written;

  public RunProgress(Progress next, OutputFolder folder, String scenario) {
    this.next = next;
    file = folder.staging().resolve(RunFiles.PROGRESS);
    state = new State(scenario, ProcessHandle.current().pid(), "Starting", 0, 1);
    write();
  }

  @Override
  public void begin(String stage, int total) {
    next.begin(stage, total);
    state = new State(state.scenario, state.pid, stage, 0, total);
    write();
  }

  @Override
  public void advance() {
    next.advance();
    state = new State(state.scenario, state.pid, state.stage, state.done + 1, state.total);
    if (System.nanoTime() - written > INTERVAL_NANOS) {
      write();
    }
  }

  @Override
  public void warn(String message) {
    next.warn(message);
    warnings.add(message);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private void write() {
    written = System.nanoTime();
    try {
      if (Files.isDirectory(file.resolveSibling("."))) {
        FORMAT.write(file, state);
      }
    } catch (IOException e) {
      // Windows refuses to replace a file that is being read, and the next update makes up for it.
    }
  }
}
