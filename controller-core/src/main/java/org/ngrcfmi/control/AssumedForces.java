package org.ngrcfmi.control;

import org.ejml.simple.SimpleMatrix;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;

/** The mean effect of one force on each signal's derivative, from the twin alone. */
final class AssumedForces {
  private static final int PROBE_STEPS = 100;

  private AssumedForces() {}

  /**
   * A force held over a step h adds h·D/log(I + D), where I + D is the step's Jacobian. The series
   * of that is h·(I + D/2 − D²/12 + …). The rows are those of the effects' weights.
   */
  static Series weights(Twin twin) {
    int n = twin.signals().size();
    SimpleMatrix effect = SimpleMatrix.identity(n);
    // With delay taps, the derivative by the newest one alone is not the plant's.
    if (twin.features().taps() == 1) {
      effect = effect.plus(meanCorrection(twin));
    }
    double[][] rows = new double[n * n][1];
    for (int i = 0; i < rows.length; i++) {
      rows[i][0] = twin.step() * effect.get(i);
    }
    return Series.of(rows);
  }

  /** D/2 − D²/12, averaged over free runs from the ends of the training runs. */
  private static SimpleMatrix meanCorrection(Twin twin) {
    int n = twin.signals().size();
    PlantModel model = PlantModel.of(twin);
    var sum = new SimpleMatrix(n, n);
    int count = 0;
    for (Coverage.Anchor anchor : twin.coverage().anchors()) {
      double[] state = model.stateAt(anchor.history(), anchor.history().rows() - 1);
      double[] inputs = anchor.inputs().stream().mapToDouble(x -> x).toArray();
      for (int step = 0; step < PROBE_STEPS && KnownRegion.holds(twin, state); step++, count++) {
        model.advance(state, inputs);
        model.linearise();
        var d = new SimpleMatrix(n, n);
        for (int i = 0; i < n * n; i++) {
          d.set(i, model.byTap(i / n, i % n) - (i / n == i % n ? 1 : 0));
        }
        sum = sum.plus(0.5, d).plus(-1.0 / 12, d.mult(d));
      }
    }
    return sum.divide(Math.max(1, count));
  }
}
