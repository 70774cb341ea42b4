package org.ngrcfmi.learn.internal.identify;

import java.util.List;

/** One step in the making of a twin. The same steps are taken in each fold, and on all the data. */
sealed interface Step {
  /** A horizon that spans any stretch. */
  int WHOLE = Integer.MAX_VALUE;

  /** In place of a horizon: no free runs, but an observer's {@link Innovations}. */
  int OBSERVED = 0;

  /** Longer runs have more local minima, so each fit starts from that of the next shorter ones. */
  List<Integer> HORIZONS = List.of(1, 32, 256, 2048, WHOLE);

  SimulationErrorFit apply(SimulationErrorFit fit, List<Stretch> stretches);

  /** Fits runs of another length. */
  record Lengthen(int horizon) implements Step {
    @Override
    public SimulationErrorFit apply(SimulationErrorFit fit, List<Stretch> stretches) {
      return fit.on(stretches, horizon).fitted(12);
    }
  }

  /** Adds a block of features under a strong penalty. */
  record Add(Dictionary.Block block) implements Step {
    @Override
    public SimulationErrorFit apply(SimulationErrorFit fit, List<Stretch> stretches) {
      return fit.plus(block).penalised(0.1).fitted(4);
    }
  }

  /** Weakens the penalty. */
  record Relax() implements Step {
    @Override
    public SimulationErrorFit apply(SimulationErrorFit fit, List<Stretch> stretches) {
      return fit.penalised(0.1).fitted(4);
    }
  }

  /** Adds single terms: half as many as there are, and one for each signal. */
  record Grow() implements Step {
    @Override
    public SimulationErrorFit apply(SimulationErrorFit fit, List<Stretch> stretches) {
      int signals = fit.readout.dictionary.taps.signals().size();
      return fit.grown(signals + fit.readout.nonlinearTerms().size() / 2).fitted(5);
    }
  }
}
