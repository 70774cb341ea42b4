package org.ngrcfmi.control.internal.law;

/** Each signal's squared distance beyond its soft bounds, with a weight per signal. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record ExcessCost(double[] weights) implements CostTerm {
  @Override
  public int code() {
    return 3;
  }

  @Override
  public void addCost(Stage stage) {
    for (int s = 0; s < weights.length; s++) {
      stage.signalCosts[s] += weights[s] * excess(stage, s) * excess(stage, s);
    }
  }

  @Override
  public void addBySignals(Stage stage) {
    for (int s = 0; s < weights.length; s++) {
      stage.slopes[s] += weights[s] * excess(stage, s);
      stage.curvatures[s] += excess(stage, s) != 0 ? weights[s] : 0;
    }
  }

  private static double excess(Stage stage, int signal) {
    double value = stage.plan[stage.next + signal];
    double lower = stage.data.lower[stage.row + signal];
    double upper = stage.data.upper[stage.row + signal];
    return value < lower ? value - lower : value > upper ? value - upper : 0;
  }
}
