package org.ngrcfmi.app.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ngrcfmi.app.hosts.PowerLoop.FORCES;
import static org.ngrcfmi.app.hosts.PowerLoop.STEP;
import static org.ngrcfmi.app.plants.PlantRuns.POWER_SIGNALS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.ngrcfmi.app.plants.PlantRuns;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TransitionController;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.FmuInstance;

/** The exported controller beside the power plant. */
@Tag("slow")
class ClosedLoopTest {
  private static final int SAMPLES = 4000;

  private static PowerLoop loop;

  /** The plant's signals and the controller's outputs, at each sample instant. */
  private record Trace(Series states, Series commands, Series references, Series phase) {}

  @BeforeAll
  static void export(@TempDir Path folder) throws IOException {
    loop = PowerLoop.build(folder);
  }

  @ParameterizedTest
  @EnumSource(Order.class)
  void theFmuRunsTheReferenceLawAndReachesTheTarget(Order order) {
    Trace trace = run(order, 1);
    TransitionController law = new TransitionController(loop.design().tables());
    for (int row = 0; row < SAMPLES; row++) {
      law.step(trace.states.row(row), true, order == Order.JACOBI, loop.design().gain());
      assertThat(trace.commands.row(row + 1)).containsExactly(law.command(), within(1e-12));
      assertThat(trace.references.row(row + 1)).containsExactly(law.reference(), within(1e-12));
      assertThat(trace.phase.get(row + 1, 0)).isEqualTo(law.phase().code());
    }
    assertThat(law.phase()).isEqualTo(Phase.HOLDING);
    assertThat(loop.arrives(trace.states)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"JACOBI, 2", "JACOBI, 7", "GAUSS_SEIDEL, 3"})
  void aFinerHostStepReachesTheTargetToo(Order order, int parts) {
    assertThat(loop.arrives(run(order, parts).states)).isTrue();
  }

  @Test
  void aStepThatPassesOverASampleIsRefusedWithBothNumbers() {
    assertThatThrownBy(() -> run(Order.JACOBI, 0.1, 10, 1))
        .isInstanceOf(ModelFailedException.class)
        .hasMessageContaining("step of 0.1 s")
        .hasMessageContaining("every 0.05 s");
  }

  @Test
  @EnabledOnOs(
      value = {OS.LINUX, OS.WINDOWS},
      architectures = "amd64")
  void fmi4jClosesTheLoopToTheSameTrajectory() throws IOException {
    Series states = Fmi4jHost.run(loop, SAMPLES);
    assertThat(states).isEqualTo(run(Order.JACOBI, 1).states);
    assertThat(loop.arrives(states)).isTrue();
  }

  private static Trace run(Order order, int parts) {
    return run(order, STEP / parts, SAMPLES * parts, parts);
  }

  private static Trace run(Order order, double step, int steps, int parts) {
    try (Fmu plantFmu = Fmu.open(loop.plant());
        Fmu controllerFmu = Fmu.open(loop.controller());
        FmuInstance plant = plantFmu.instance().create();
        FmuInstance controller =
            controllerFmu
                .instance()
                .start(ControllerFmu.OUTPUT_DELAY, order == Order.JACOBI ? 1 : 0)
                .create()) {
      Orchestrator master = new Orchestrator(step, order).add(controller).add(plant);
      POWER_SIGNALS.forEach(
          s -> master.connect(plant, s, controller, ControllerFmu.measurement(s)));
      FORCES.forEach(f -> master.connect(controller, ControllerFmu.command(f), plant, f));
      master
          .observe(plant, POWER_SIGNALS)
          .observe(controller, FORCES.stream().map(ControllerFmu::command).toList())
          .observe(controller, POWER_SIGNALS.stream().map(ControllerFmu::reference).toList())
          .observe(controller, List.of(ControllerFmu.PHASE));
      Series all = PlantRuns.collect(master, steps, 13);
      return new Trace(
          part(all, 0, 4, parts),
          part(all, 4, 4, parts),
          part(all, 8, 4, parts),
          part(all, 12, 1, parts));
    }
  }

  private static Series part(Series all, int firstColumn, int columns, int every) {
    var part = new Series.Builder(columns, SAMPLES);
    for (int row = 0; row < all.rows(); row += every) {
      part.add(all.row(row), firstColumn);
    }
    return part.build();
  }
}
