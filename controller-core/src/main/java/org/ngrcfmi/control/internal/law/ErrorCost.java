package org.ngrcfmi.control.internal.law;

/** Each signal's squared distance from its reference, with a weight per signal. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record ErrorCost(double[] weights) implements CostTerm {
  @Override
  public int code() {
    return 1;
  }

  @Override
  public void addCost(Stage stage) {
    for (int s = 0; s < weights.length; s++) {
      stage.signalCosts[s] += weights[s] * error(stage, s) * error(stage, s);
    }
  }

  @Override
  public void addBySignals(Stage stage) {
    for (int s = 0; s < weights.length; s++) {
      stage.slopes[s] += weights[s] * error(stage, s);
      stage.curvatures[s] += weights[s];
    }
  }

  private static double error(Stage stage, int signal) {
    return stage.plan[stage.next + signal] - stage.data.references[stage.row + signal];
  }
}
