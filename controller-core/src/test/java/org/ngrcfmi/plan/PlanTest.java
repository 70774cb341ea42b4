package org.ngrcfmi.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.measure.Attractor;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.measure.SpectralEntropy;
import org.ngrcfmi.plan.Candidate.Verdict;
import org.ngrcfmi.plan.Plans.Lorenz;
import org.ngrcfmi.plan.Plans.Power;
import org.ngrcfmi.plan.Plans.Spring;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.testing.PowerPlant;

class PlanTest {
  @Test
  void thePlantItselfFollowsTheChosenRoute() {
    Route route = Power.PLAN.routes().get(0);
    double[] atSwitch = route.states().row(route.switchRow());
    Series plant = PowerPlant.ODE.run(atSwitch, PowerPlant.TO, PowerPlant.STEP, 3000);
    var planned = new Attractor(List.of(route.loop()), Power.TWIN.coverage().signals());
    Settling settling = Settling.of(plant, PowerPlant.STEP, planned, 0.05);

    assertThat(Power.PLAN.regime()).isEqualTo(Regime.PERIODIC);
    assertThat(Power.PLAN.period()).isEqualTo(3);
    assertThat(settling.arrived()).isTrue();
    assertThat(settling.seconds()).isLessThan(2);
  }

  @Test
  void theChosenMomentLiesAmongGoodOnesAndOthersCollapse() {
    List<Verdict> verdicts = Power.PLAN.candidates().stream().map(Candidate::verdict).toList();
    int chosen = verdicts.indexOf(Verdict.CHOSEN);
    assertThat(verdicts).containsOnlyOnce(Verdict.CHOSEN).contains(Verdict.DIVERGED);
    assertThat(verdicts.subList(chosen - 3, chosen + 4))
        .containsOnly(Verdict.ACCEPTED, Verdict.CHOSEN);
  }

  @Test
  void theLoopClosesWithoutAJump() {
    Route route = Power.PLAN.routes().get(0);
    Series next = Power.TWIN.predict(route.states(), Power.GOAL.schedule(), 1).states();
    assertThat(next.row(1)).containsExactly(route.loop().row(0), within(2e-3));
  }

  @Test
  void lorenzGetsARouteFromEachMirrorOrbit() {
    List<Double> means =
        Lorenz.PLAN.routes().stream()
            .map(route -> route.states().slice(0, route.cycle() - 1))
            .map(cycle -> Spread.ofColumns(List.of(cycle)).get(0).mean())
            .toList();
    assertThat(Lorenz.PLAN.regime()).isEqualTo(Regime.CHAOTIC);
    assertThat(means).hasSize(2);
    assertThat(Math.abs(means.get(0))).isGreaterThan(1);
    assertThat(means.get(1)).isCloseTo(-means.get(0), within(0.3));
  }

  @Test
  void oneThreadPlansTheSame() throws Exception {
    var pool = new ForkJoinPool(1);
    assertThat(pool.submit(() -> Plan.search(Power.TWIN, Power.GOAL)).get()).isEqualTo(Power.PLAN);
    pool.shutdown();
  }

  @Test
  void aPlanWithEveryObjectiveReadsBackExactly(@TempDir Path folder) throws IOException {
    List<Objective> all =
        List.of(
            new Objective.FastestSettling(12.5),
            new Objective.ShortestTransient("V", 12.5, SpectralEntropy.PAPER),
            new Objective.DimensionBelow(3.0, 200, null, 10.0),
            new Objective.WithinBounds("V", 0.7, null));
    Goal goal =
        new Goal(
            Power.GOAL.schedule(), all, "V", Map.of(), null, new Goal.Search(17, 60, 500, 0.05));
    for (Plan plan : List.of(Plan.search(Power.TWIN, goal), spring(0.3))) {
      Path file = Files.createTempDirectory(folder, "").resolve("plan.json");
      plan.write(file);
      assertThat(Plan.read(file)).isEqualTo(plan);

      Files.writeString(file, Files.readString(file).replaceFirst("\"loopRow\" ?: ?", "$099"));
      assertThatThrownBy(() -> Plan.read(file))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("cut short");
    }
  }

  @Test
  void aTargetPastCollapseIsRefused() {
    Goal goal = Goal.fastest(Power.TWIN, PowerPlant.FROM, 2.9899, 12.5);
    assertThatThrownBy(() -> Plan.search(Power.TWIN, goal))
        .isInstanceOf(GoalNotMetException.class)
        .hasMessageContainingAll("diverges at the target p = 2.9899", "Choose a value nearer");
  }

  @Test
  void anObjectiveOutOfReachIsRefusedWithTheBestFound() {
    Goal goal = Power.GOAL.withObjectives(List.of(new Objective.WithinBounds("V", 0.8, null)));
    assertThatThrownBy(() -> Plan.search(Power.TWIN, goal))
        .isInstanceOf(GoalNotMetException.class)
        .hasMessageContainingAll("of 120 tried", "excess of V", "best found 0.0", "Relax");
  }

  @Test
  void routesBeyondTheLimitsArePassedOver() {
    var asked = new AtomicInteger();
    Plan plan = Plan.search(Power.TWIN, Power.GOAL, route -> asked.incrementAndGet() > 2);
    assertThat(plan.candidates()).filteredOn(c -> c.verdict() == Verdict.BEYOND_LIMITS).hasSize(2);
    assertThat(plan.routes()).hasSize(1).isNotEqualTo(Power.PLAN.routes());
  }

  @Test
  void setPointsAreTheEquationsEquilibria() {
    SetPoint byPosition = SetPoint.of(Spring.TWIN, "x", 0.7, Map.of());
    assertThat(byPosition.parameter()).isCloseTo(0.7 - 0.343, within(1e-3));
    double x = SetPoint.of(Spring.TWIN, "p", 0.3, Map.of()).state().get(0);
    assertThat(x - x * x * x).isCloseTo(0.3, within(1e-3));

    assertThatThrownBy(() -> SetPoint.of(Spring.TWIN, "xx", 1, Map.of()))
        .isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> SetPoint.of(Spring.TWIN, "z", 0.5, Map.of()))
        .isInstanceOf(GoalNotMetException.class)
        .hasMessageContaining("no equilibrium with z = 0.5");
  }

  @Test
  void routesEndAtASetPointWhetherOrNotItIsStable() {
    for (double position : new double[] {0.4, 0.7}) {
      Route route = spring(position).routes().get(0);
      assertThat(route.states().get(0, 0)).isCloseTo(0, within(1e-3));
      assertThat(route.loop().get(0, 0)).isCloseTo(position, within(1e-3));
    }
  }

  private static Plan spring(double position) {
    return Plan.search(Spring.TWIN, Spring.goal(position, 0));
  }
}
