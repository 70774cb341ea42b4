package org.ngrcfmi.app.bench;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.app.pipeline.Experiment;
import org.ngrcfmi.app.pipeline.Pipeline;
import org.ngrcfmi.app.pipeline.Progress;
import org.ngrcfmi.app.scenario.Scenario;
import org.ngrcfmi.app.trial.TrialResult;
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

  private Pipeline pipeline;
  private Experiment experiment;

  @Setup
  public void design() throws IOException {
    pipeline = new Pipeline(threads, Progress.SILENT);
    experiment = pipeline.open(Scenario.load("power-system"));
    experiment.setup(true);
  }

  @TearDown
  public void close() {
    pipeline.close();
  }

  @Benchmark
  public List<TrialResult> trials() {
    return experiment.trials(true, IntStream.range(0, 250).toArray(), null);
  }
}
