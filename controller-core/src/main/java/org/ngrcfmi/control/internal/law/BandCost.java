package org.ngrcfmi.control.internal.law;

/**
 * Each signal's squared distance beyond its band, with the corner rounded off. A plan of least cost
 * rides on an edge, and a sharp corner there would show the solver no curvature until a step had
 * crossed it. The weights multiply the distances.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record BandCost(double[] weights) implements CostTerm {
  /** The square of the weighted distance over which the corner is rounded. */
  private static final double ROUNDING = 0.002;

  /** An edge that is this far away, weighted, adds nothing that counts. */
  private static final double FAR = -100;

  @Override
  public int code() {
    return 6;
  }

  @Override
  public void addCost(Stage stage) {
    for (int s = 0; s < weights.length; s++) {
      for (int side = -1; side <= 1; side += 2) {
        double beyond = beyond(stage, s, side);
        double excess = beyond > FAR ? (beyond + Math.sqrt(beyond * beyond + ROUNDING)) / 2 : 0;
        stage.signalCosts[s] += excess * excess;
      }
    }
  }

  @Override
  public void addBySignals(Stage stage) {
    for (int s = 0; s < weights.length; s++) {
      for (int side = -1; side <= 1; side += 2) {
        double beyond = beyond(stage, s, side);
        if (beyond > FAR) {
          double root = Math.sqrt(beyond * beyond + ROUNDING);
          double excess = (beyond + root) / 2;
          double slope = excess / root;
          stage.slopes[s] += side * weights[s] * excess * slope;
          stage.curvatures[s] +=
              weights[s]
                  * weights[s]
                  * (slope * slope + excess * ROUNDING / (2 * root * root * root));
        }
      }
    }
  }

  private double beyond(Stage stage, int signal, int side) {
    double edge = (side < 0 ? stage.data.lower : stage.data.upper)[stage.row + signal];
    return side * weights[signal] * (stage.plan[stage.next + signal] - edge);
  }
}
