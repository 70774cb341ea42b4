package org.ngrcfmi.control.internal.law;

/** Each command's squared move from the last one, with a weight per command. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record MoveCost(double[] weights) implements CostTerm {
  @Override
  public int code() {
    return 4;
  }

  @Override
  public void addCost(Stage stage) {
    for (int j = 0; j < weights.length; j++) {
      stage.commandCosts[j] += weight(stage, j) * move(stage, j) * move(stage, j);
    }
  }

  @Override
  public void addByPoint(Stage stage) {
    int width = stage.model.width;
    for (int j = 0; j < weights.length; j++) {
      int now = stage.model.size + j;
      int last = stage.model.history + j;
      stage.gradient[now] += weight(stage, j) * move(stage, j);
      stage.gradient[last] -= weight(stage, j) * move(stage, j);
      stage.hessian[now * width + now] += weight(stage, j);
      stage.hessian[last * width + last] += weight(stage, j);
      stage.hessian[now * width + last] -= weight(stage, j);
      stage.hessian[last * width + now] -= weight(stage, j);
    }
  }

  private double weight(Stage stage, int j) {
    return weights[j] * stage.data.gentleness;
  }

  private static double move(Stage stage, int j) {
    return stage.plan[stage.at + stage.model.size + j]
        - stage.plan[stage.at + stage.model.history + j];
  }
}
