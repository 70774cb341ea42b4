package org.ngrcfmi.control.internal.law;

/** Each signal's squared change in the step, which damps the loop. It has a weight per signal. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record ChangeCost(double[] weights) implements CostTerm {
  @Override
  public int code() {
    return 2;
  }

  @Override
  public void addCost(Stage stage) {
    for (int s = 0; s < weights.length; s++) {
      stage.signalCosts[s] += weights[s] * change(stage, s) * change(stage, s);
    }
  }

  @Override
  public void addByPoint(Stage stage) {
    int width = stage.model.width;
    double[] row = stage.scratch;
    for (int s = 0; s < weights.length; s++) {
      System.arraycopy(stage.jacobian, s * width, row, 0, width);
      row[s] -= 1;
      RiccatiSweep.add(stage.gradient, 0, weights[s] * change(stage, s), row, 0, width);
      for (int j = 0; j < width; j++) {
        RiccatiSweep.add(stage.hessian, j * width, weights[s] * row[j], row, 0, width);
      }
    }
  }

  private static double change(Stage stage, int signal) {
    return stage.plan[stage.next + signal] - stage.plan[stage.at + signal];
  }
}
