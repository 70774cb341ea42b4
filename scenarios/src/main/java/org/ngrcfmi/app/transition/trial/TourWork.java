package org.ngrcfmi.app.transition.trial;

import java.util.function.Consumer;
import org.ngrcfmi.experiment.internal.Models;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.experiment.internal.Work;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.worker.Job;

/**
 * The worker's side of one controlled run: sends the observed signal and the phase after the
 * warm-up.
 */
record TourWork(TrialSetup setup) implements Work {
  @Override
  public Job start(Models models) {
    var loop = new TrialLoop(setup, models);
    int signals = setup.plant().settings().signals().size();
    int observed = setup.plant().settings().signals().indexOf(setup.goal().observe());
    int phase = signals + loop.controllerColumns().size() - 1;
    return (trial, result) -> {
      Consumer<double[]> send = Wire.rowsTo(result);
      int warmUp = setup.warmUp(trial);
      loop.run(
          trial,
          Change.NONE,
          rows -> {
            for (int row = 0; row < rows.count(); row++) {
              if (rows.step(row) > warmUp) {
                send.accept(new double[] {rows.value(row, observed), rows.value(row, phase)});
              }
            }
          });
    };
  }
}
