package org.ngrcfmi.app.trial;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.worker.Job;

/** The worker's side of trials: runs one, grades it and sends only the grade. */
final class TrialJob implements Job {
  /** Task t is trial t / n under change t % n, of the n {@code changes}. */
  record Batch(TrialSetup setup, List<Change> changes, @Nullable TrialMeasure measure) {}

  private final TrialSetup setup;
  private final List<Change> changes;
  private final TrialLoop loop;
  private final Grader grader;

  TrialJob(byte[] configuration) {
    Batch batch = Wire.read(configuration, Batch.class);
    setup = batch.setup();
    changes = batch.changes();
    grader = new Grader(setup, batch.measure());
    loop = new TrialLoop(setup);
  }

  @Override
  public void run(int task, OutputStream result) throws IOException {
    int trial = task / changes.size();
    var trace = new Trace(setup);
    TrialLoop.Ending ending = loop.run(trial, changes.get(task % changes.size()), trace);
    result.write(Wire.bytes(grader.grade(trial, trace, ending)));
  }

  @Override
  public void close() {
    loop.close();
  }
}
