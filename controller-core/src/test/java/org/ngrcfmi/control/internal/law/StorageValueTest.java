package org.ngrcfmi.control.internal.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/** A leaking tank, y ← 0.98 y + 0.1 u, that must stay above 1 while u is paid for. */
class StorageValueTest {
  private final DrivenModel tank =
      new DrivenModel(
          new DrivenTwin(
              List.of("y"),
              List.of("u"),
              1,
              1,
              1,
              Collections.nCopies(3, new Spread(0, 1, -10, 10)),
              List.of(List.of(0), List.of(2)),
              Series.of(new double[][] {{-0.2, 1}}),
              Series.of(new double[][] {{-0.02, 0, 0.1}}),
              List.of(0.01),
              List.of(),
              List.of()));
  private final Limits limits =
      new Limits(List.of(new Limits.Command(0, 0, 0, 1, Double.POSITIVE_INFINITY)));
  private final List<CostTerm> terms =
      List.of(
          new BandCost(new double[] {6}),
          new MoveCost(new double[] {0.1}),
          new StepDamping(new double[] {0.1}),
          new PriceCost(new double[] {0, 0, 1}));

  @Test
  void aUnitInStoreIsWorthWhatItSparesThePump() {
    assertThat(valueAt(2).weights()[0]).isCloseTo(-2 * 0.98 / 0.1, withinPercentage(1));
  }

  /** The price is half the usual one, and the horizon too short to see any use for a reserve. */
  @Test
  void withItAShortPlanFillsTheTankWhileThatIsCheap() {
    assertThat(lastLevel(terms)).isLessThan(1.05);
    assertThat(lastLevel(Stream.concat(terms.stream(), Stream.of(valueAt(2))).toList()))
        .isGreaterThan(1.5);
  }

  private StorageValue valueAt(double price) {
    return StorageValue.of(tank, terms, limits, new double[] {1, 0.2, 0.2}, d -> fill(d, price));
  }

  private double lastLevel(List<CostTerm> costs) {
    var law =
        new PredictiveLaw(
            new PredictiveLaw.Tables(12, 40, 0, 0, costs, TerminalCost.none(tank)), tank, limits);
    fill(law.data(), 1);
    law.solve(new double[] {1, 0.2, 0.2}, new double[1]);
    double level = 1;
    for (int step = 0; step < 11; step++) {
      level = 0.98 * level + 0.1 * law.command(step, 0);
    }
    return level;
  }

  private static void fill(HorizonData data, double price) {
    Arrays.fill(data.lower, 1);
    Arrays.fill(data.upper, 5);
    Arrays.fill(data.prices, price);
  }
}
