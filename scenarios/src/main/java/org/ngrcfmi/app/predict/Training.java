package org.ngrcfmi.app.predict;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.learn.Identifier;
import org.ngrcfmi.learn.Learner;
import org.ngrcfmi.learn.TwinSettings;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.simulation.ShortRuns;
import org.ngrcfmi.simulation.Simulator;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.Selection;
import org.ngrcfmi.twin.StoredTwin;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.response.StepResponse;

/**
 * Learns the kind of twin that recordings call for.
 *
 * @param results hears what was chosen and why, a sentence at a time
 */
public record Training(Recordings data, Consumer<String> results, Consumer<String> warnings) {
  /** A twin that errs by this many deviations says no more than the signals' means do. */
  private static final double USELESS = 0.9;

  /** A twin of regimes that errs by less leaves a driven twin nothing to add. */
  private static final double NEARLY_EXACT = 1e-3;

  /** Inputs drive a plant if they change this often within the runs. */
  private static final int LEAST_CHANGES = 5;

  public StoredTwin driven() {
    return driven(Identifier.learn(data));
  }

  /** If the inputs move and a driven twin follows them far better, the result has that too. */
  public StoredTwin regimes(TwinSettings settings) {
    Twin twin = Learner.learn(data, settings);
    Selection selection = twin.selection().orElseThrow();
    if (settings.automatic()
        && selection.heldOutError() > NEARLY_EXACT
        && isDriven()
        && Identifier.accepts(data)) {
      MeasuredTwin measured = Identifier.learn(data);
      if (!selection.adequate()) {
        warnings.accept(
            "no twin of regimes fits these recordings, so they are learned as with --input; 'scan' and 'plan' do not apply");
        return driven(measured);
      }
      if (measured.selection().adequate()
          && error(Simulator.of(measured)) < error(Simulator.of(twin)) / 2) {
        selection.reasons().forEach(results);
        results.accept(
            "That twin serves 'scan' and 'plan'. Another follows the moving inputs better, and serves 'predict', 'validate' and 'export --track':");
        measured.selection().reasons().forEach(results);
        return checked(StoredTwin.of(twin.withMeasured(measured)));
      }
    }
    selection.reasons().forEach(results);
    if (selection.adequate()) {
      return checked(StoredTwin.of(twin));
    }
    if (settings.automatic()) {
      throw refusal();
    }
    warnings.accept("with these settings the twin is poor, and will be trusted nowhere");
    return StoredTwin.of(twin);
  }

  private StoredTwin driven(MeasuredTwin twin) {
    twin.selection().reasons().forEach(results);
    if (twin.selection().heldOutError() > USELESS && twin.unexcited().isEmpty()) {
      throw refusal();
    }
    StepResponse.of(twin).forEach(response -> results.accept(response.sentence()));
    Doubts.of(twin).ifPresent(warnings);
    return checked(StoredTwin.of(twin));
  }

  private StoredTwin checked(StoredTwin twin) {
    for (String input : new ShortRuns(Simulator.of(twin), data).idleInputs()) {
      warnings.accept(
          "'%s' does nothing: these recordings show no effect of it on the signals. Check its column, or move it further"
              .formatted(input));
    }
    return twin;
  }

  private double error(Simulator twin) {
    return new ShortRuns(twin, data).error();
  }

  private boolean isDriven() {
    long changes = 0;
    for (Run run : data.runs()) {
      changes +=
          IntStream.range(1, run.samples())
              .filter(row -> !Arrays.equals(run.inputs().row(row), run.inputs().row(row - 1)))
              .count();
    }
    return changes >= LEAST_CHANGES;
  }

  private static GoalNotMetException refusal() {
    return new GoalNotMetException("these recordings give no good twin, so none is written");
  }
}
