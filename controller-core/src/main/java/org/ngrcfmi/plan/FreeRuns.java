package org.ngrcfmi.plan;

import java.util.Optional;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;

/** Runs a twin with its further inputs at the values that a goal gives them. */
final class FreeRuns {
  private final Twin twin;
  private final double[] inputs;

  FreeRuns(Twin twin, Goal goal) {
    this.twin = twin;
    this.inputs = goal.restingInputs(twin);
  }

  /** {@code history} followed by {@code steps} predicted rows, or empty if the twin diverged. */
  Optional<Series> extend(Series history, Schedule schedule, int steps) {
    Stepper stepper = twin.stepper(history);
    for (int input = 1; input < inputs.length; input++) {
      stepper.setInput(input, inputs[input]);
    }
    var states = new Series.Builder(history.columns(), history.rows() + steps);
    states.addAll(history);
    double[] row = new double[history.columns()];
    for (int i = 0; i < steps; i++) {
      if (!stepper.step(schedule.at(i * twin.step()))) {
        return Optional.empty();
      }
      for (int signal = 0; signal < row.length; signal++) {
        row[signal] = stepper.get(signal);
      }
      states.add(row);
    }
    return Optional.of(states.build());
  }
}
