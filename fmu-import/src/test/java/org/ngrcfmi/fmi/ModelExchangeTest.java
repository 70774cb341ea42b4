package org.ngrcfmi.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.ngrcfmi.cosim.Model;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.cosim.Outcome;
import org.ngrcfmi.cosim.Table;

class ModelExchangeTest {
  @TempDir static Path folder;
  private static Fmu fmu;
  private final Table table = new Table();

  @BeforeAll
  static void open() {
    fmu = new Probe().open(folder);
  }

  @AfterAll
  static void close() {
    fmu.close();
  }

  private static InstanceBuilder exchange(Solver solver) {
    return fmu.instance()
        .interfaceType(InterfaceType.MODEL_EXCHANGE)
        .solver(solver)
        .subSteps(solver == Solver.RK4 ? 20 : 1)
        .tolerance(1e-10);
  }

  private Outcome run(InstanceBuilder builder, String... observed) {
    return run(builder, (master, model) -> {}, observed);
  }

  /** Thirty steps of 0.1 s. */
  private Outcome run(
      InstanceBuilder builder, BiConsumer<Orchestrator, Model> wire, String... observed) {
    try (FmuInstance model = builder.create()) {
      Orchestrator master = new Orchestrator(0.1, Order.JACOBI).add(model);
      wire.accept(master, model);
      return master.observe(model, List.of(observed)).run(30, table);
    }
  }

  @Test
  void rk4TakesOneClassicalStepPerSubStep() {
    run(exchange(Solver.RK4).subSteps(1), "x", "steps");
    double factor = 1 - 0.1 + 0.01 / 2 - 0.001 / 6 + 0.0001 / 24;
    assertThat(table.last(0)).isCloseTo(Math.pow(factor, 30), within(1e-15));
    assertThat(table.last(1)).isEqualTo(30);
  }

  @ParameterizedTest
  @EnumSource
  void stateEventsAreLocated(Solver solver) {
    run(exchange(solver).start("floor", 0.5), "x", "bounces");
    assertThat(table.last(0)).isCloseTo(Math.exp(-(3 - 4 * Math.log(2))), within(1e-9));
    assertThat(table.last(1)).isEqualTo(4);
  }

  @ParameterizedTest
  @EnumSource
  void timeEventsOnAGridPointShowInItsRow(Solver solver) {
    run(exchange(solver).start("period", 0.075), "ticks");
    for (int row = 0; row <= 30; row++) {
      assertThat(table.column(0)[row]).isEqualTo(Math.floorDiv(row * 100, 75));
    }
  }

  /** Traced calls take the plain JNA path that serves platforms without the shim. */
  @Test
  void plainJnaGivesTheSameResults() {
    InstanceBuilder builder = exchange(Solver.ADAPTIVE).start("floor", 0.5).start("period", 0.25);
    run(builder, "x", "ticks");
    List<double[]> direct = List.copyOf(table.rows);
    table.rows.clear();
    run(builder.traceCalls(call -> {}), "x", "ticks");
    assertThat(table.rows).containsExactlyElementsOf(direct);
  }

  @Test
  void stepEventsAreHandled() {
    run(exchange(Solver.RK4).subSteps(1).start("stepFloor", 0.5), "bounces", "x");
    assertThat(table.rows.get(7)).endsWith(1, 1);
    assertThat(table.last(0)).isEqualTo(4);
  }

  @Test
  void aStiffModelTakesFewSteps() {
    run(
        exchange(Solver.ADAPTIVE).tolerance(1e-7).start("stiffness", 1e8).start("z", 5),
        "z",
        "x",
        "steps");
    assertThat(table.last(0)).isCloseTo(Math.cos(3), within(1e-6));
    assertThat(table.last(1)).isCloseTo(Math.exp(-3), within(1e-6));
    assertThat(table.last(2)).isLessThan(500);
  }

  @ParameterizedTest
  @EnumSource
  void discreteInputsAndTunablesChangeInEventMode(Solver solver) {
    run(
        exchange(solver),
        (master, model) ->
            master
                .drive(model, "n", (step, time) -> (double) step)
                .drive(model, "u", (step, time) -> step < 10 ? 0 : 2)
                .drive(model, "k", (step, time) -> step < 10 ? 1 : 0),
        "x",
        "twiceN");
    assertThat(table.last(0)).isCloseTo(Math.exp(-1) + 4, within(1e-9));
    assertThat(table.last(1)).isEqualTo(58);
  }

  @ParameterizedTest
  @EnumSource
  void followedInputsVaryWithinAStepAndJumpAtItsEnd(Solver solver) {
    run(exchange(solver).start("k", 0).follow("u", time -> time < 12 * 0.1 ? time : -1), "x");
    assertThat(table.last(0)).isCloseTo(1 + 1.2 * 1.2 / 2 - 1.8, within(1e-12));
  }

  @Test
  void theModelMayEndTheRun() {
    Outcome outcome =
        run(exchange(Solver.RK4).start("fault", "stop").start("faultTime", 0.249), "x");
    assertThat(outcome.ending()).isEqualTo(Outcome.Ending.MODEL_STOPPED);
    assertThat(outcome.time()).isCloseTo(0.25, within(1e-12));
    assertThat(table.last(0)).isCloseTo(Math.exp(-0.25), within(1e-9));
  }

  @Test
  void aSolutionThatOverflowsIsAFailureNotAHang() {
    assertThatExceptionOfType(ModelFailedException.class)
        .isThrownBy(() -> run(exchange(Solver.ADAPTIVE).tolerance(1e-4).start("k", -1000), "x"))
        .withMessageStartingWith("probe.fmu failed at t = 0.")
        .withMessageContaining("no step small enough");
    assertThat(table.rows).hasSizeBetween(7, 8);
  }

  @Test
  void endlessEventIterationIsAFailure() {
    assertThatExceptionOfType(ModelFailedException.class)
        .isThrownBy(() -> run(exchange(Solver.RK4).start("floor", 2)))
        .withMessageContaining("did not settle");
  }

  @Test
  void chatteringIsAFailure() {
    assertThatExceptionOfType(ModelFailedException.class)
        .isThrownBy(() -> run(exchange(Solver.RK4).start("floor", 1 - 1e-14)))
        .withMessageContaining("chatters");
  }
}
