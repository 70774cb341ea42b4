package org.ngrcfmi.app.trial;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.worker.Job;

/** The worker's side of trials: runs one, grades it and sends only the grade. */
final class TrialJob implements Job {
  record Batch(TrialSetup setup, @Nullable TrialMeasure measure) {}

  private final TrialSetup setup;
  private final TrialLoop loop;
  private final Grader grader;

  TrialJob(byte[] configuration) {
    Batch batch = Wire.read(configuration, Batch.class);
    setup = batch.setup();
    grader = new Grader(setup, batch.measure());
    loop = new TrialLoop(setup);
  }

  @Override
  public void run(int trial, OutputStream result) throws IOException {
    var trace = new Trace(setup);
    TrialLoop.Ending ending = loop.run(trial, trace);
    result.write(Wire.bytes(grader.grade(trial, trace, ending)));
  }

  @Override
  public void close() {
    loop.close();
  }
}
