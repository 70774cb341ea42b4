package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;

/** Ends a run whose signals leave their bounds or stop being numbers. */
final class Fence {
  static final String STOPPED = "the plant ended the simulation";

  private final List<String> signals;
  private final List<Band> bounds;
  private final int[] columns;

  Fence(TrackingProblem problem, List<Band> bounds) {
    signals = problem.signals();
    this.bounds = bounds;
    columns = bounds.stream().mapToInt(problem::signalOf).toArray();
  }

  /** Hands a finite row on, and says what is wrong with it. */
  Optional<String> pass(double[] row, Consumer<double[]> rows) {
    for (int s = 0; s < signals.size(); s++) {
      if (!Double.isFinite(row[s])) {
        return Optional.of(signals.get(s) + " is no longer finite");
      }
    }
    rows.accept(row);
    for (int i = 0; i < columns.length; i++) {
      Band bound = bounds.get(i);
      double value = row[columns[i]];
      if (bound.excess(value) > 0) {
        String side = value < bound.min() ? " fell below " : " rose above ";
        return Optional.of(bound.name() + side + Numbers.rounded(bound.clip(value), 6));
      }
    }
    return Optional.empty();
  }
}
