package org.ngrcfmi.control.internal.law;

/**
 * Signals and commands at their prices. The weights stand where those do in a point, and the others
 * are not used.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record PriceCost(double[] weights) implements CostTerm {
  @Override
  public int code() {
    return 5;
  }

  @Override
  public void addCost(Stage stage) {
    for (int s = 0; s < stage.signalCosts.length; s++) {
      stage.signalCosts[s] += ofSignal(stage, s) * stage.plan[stage.next + s];
    }
    for (int j = 0; j < stage.commandCosts.length; j++) {
      stage.commandCosts[j] += ofCommand(stage, j) * stage.plan[stage.at + stage.model.size + j];
    }
  }

  @Override
  public void addBySignals(Stage stage) {
    for (int s = 0; s < stage.signalCosts.length; s++) {
      stage.slopes[s] += ofSignal(stage, s) / 2;
    }
  }

  @Override
  public void addByPoint(Stage stage) {
    for (int j = 0; j < stage.commandCosts.length; j++) {
      stage.gradient[stage.model.size + j] += ofCommand(stage, j) / 2;
    }
  }

  private double ofSignal(Stage stage, int signal) {
    return weights[signal] * stage.data.prices[stage.priced + signal];
  }

  private double ofCommand(Stage stage, int j) {
    return weights[stage.model.size + j]
        * stage.data.prices[stage.priced + stage.model.signals + j];
  }
}
