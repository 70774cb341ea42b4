package org.ngrcfmi.app.transition.trial;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.experiment.internal.Work;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.worker.Job;

/**
 * The worker's side of trials, which sends only their grades. Task t is trial t / n under change t
 * % n, of the n {@code changes}.
 */
record TrialWork(TrialSetup setup, List<Change> changes, @Nullable TrialMeasure measure)
    implements Work {
  @Override
  public Job start(Models models) {
    var grader = new Grader(setup, measure);
    var loop = new TrialLoop(setup, models);
    return (task, result) -> {
      int trial = task / changes.size();
      var trace = new Trace(setup);
      TrialLoop.Ending ending = loop.run(trial, changes.get(task % changes.size()), trace);
      result.write(Wire.bytes(grader.grade(trial, trace, ending)));
    };
  }
}
