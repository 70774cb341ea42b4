package org.ngrcfmi.app.bench;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.source.Workspace;
import org.ngrcfmi.app.transition.Experiment;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The main job's 250 controlled trials, with their grading, in one worker and in two. */
@State(Scope.Benchmark)
public class Trials {
  @Param({"1", "2"})
  public int threads;

  private Workspace workspace;
  private Experiment experiment;

  @Setup
  public void design() throws IOException {
    workspace = new Workspace(threads, Progress.SILENT);
    experiment = Experiment.of(workspace, Scenario.load("power-system"));
    experiment.setup(true);
  }

  @TearDown
  public void close() {
    workspace.close();
  }

  @Benchmark
  public List<TrialResult> trials() {
    return experiment.trials(true, IntStream.range(0, 250).toArray(), null);
  }
}
