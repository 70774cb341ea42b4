package org.ngrcfmi.control.internal.law;

/**
 * Costs nothing, but gives each command a curvature, as Levenberg and Marquardt do. A linear cost
 * has none to bound the solver's step.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record StepDamping(double[] weights) implements CostTerm {
  @Override
  public int code() {
    return 7;
  }

  @Override
  public void addCost(Stage stage) {}

  @Override
  public void addByPoint(Stage stage) {
    for (int j = 0; j < weights.length; j++) {
      stage.hessian[(stage.model.size + j) * (stage.model.width + 1)] += weights[j];
    }
  }
}
