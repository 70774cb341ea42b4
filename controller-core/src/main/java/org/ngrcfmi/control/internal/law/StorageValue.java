package org.ngrcfmi.control.internal.law;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * What the state at the end of the horizon will still cost or save. Without it, a plan of least
 * cost ends with every storage empty, and does not fill one that lasts beyond its horizon.
 *
 * @param weights the slope of the cost-to-go by each element of the state, at the usual prices
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record StorageValue(double[] weights) implements CostTerm {
  /** The steps in which a plant comes to its cheapest rest, and then those that it stays there. */
  private static final int APPROACH = 100;

  private static final int STAY = 250;
  private static final int PASSES = 60;

  /**
   * The slopes where the plant rests at least cost: the costate of a long plan under constant data.
   * They are zero if there is no such plan.
   *
   * @param start a point of the twin, with the usual disturbances
   * @param usual fills in the usual edges and prices
   */
  public static StorageValue of(
      DrivenModel model,
      List<CostTerm> terms,
      Limits limits,
      double[] start,
      Consumer<HorizonData> usual) {
    var tables =
        new PredictiveLaw.Tables(APPROACH + STAY, PASSES, 0, 0, terms, TerminalCost.none(model));
    var law = new PredictiveLaw(tables, model, limits);
    usual.accept(law.data());
    HorizonData.hold(law.data().disturbances, start, model.size + limits.commands().size());
    boolean solved = law.solve(start, new double[model.signals]) != PredictiveLaw.Status.NO_PLAN;
    double[] slopes = law.costate(APPROACH);
    return new StorageValue(
        solved && Arrays.stream(slopes).allMatch(Double::isFinite)
            ? slopes
            : new double[model.size]);
  }

  public StorageValue times(double factor) {
    return new StorageValue(Arrays.stream(weights).map(weight -> factor * weight).toArray());
  }

  @Override
  public int code() {
    return 8;
  }

  @Override
  public void addCost(Stage stage) {
    for (int i = 0; stage.worth != 0 && i < stage.model.size; i++) {
      stage.signalCosts[0] += stage.worth * weights[i] * (stage.plan[stage.at + i] - stage.plan[i]);
    }
  }

  @Override
  public void addByPoint(Stage stage) {
    for (int i = 0; stage.worth != 0 && i < stage.model.size; i++) {
      stage.gradient[i] += stage.worth * weights[i] / 2;
    }
  }
}
