package org.ngrcfmi.app.plants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ngrcfmi.app.plants.PlantRuns.LORENZ_SIGNALS;
import static org.ngrcfmi.app.plants.PlantRuns.POWER_SIGNALS;
import static org.ngrcfmi.app.plants.PlantRuns.after;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.fmi.InterfaceType;
import org.ngrcfmi.fmi.Solver;

/** The reference values come from a separate NumPy implementation of the same equations. */
class ShippedPlantsTest {
  private static final double[] POWER_AFTER_100_STEPS = {
    0.091953459503252, 0.124877837576379, -0.107639621089705, 0.873497184683861
  };
  private static final double[] LORENZ_AFTER_100_STEPS = {
    -5.855961058815174, -25.21235565544113, 90.81146277721751
  };

  @TempDir Path folder;

  @Test
  void powerPlantMatchesItsReferenceUnderBothInterfaces() throws IOException {
    try (Fmu fmu = open("PowerSystem.fmu")) {
      assertThat(after(100, 0.05, fmu.instance(), POWER_SIGNALS))
          .containsExactly(POWER_AFTER_100_STEPS, within(1e-10));
      var exchange =
          fmu.instance().interfaceType(InterfaceType.MODEL_EXCHANGE).solver(Solver.RK4).subSteps(1);
      assertThat(after(100, 0.05, exchange, POWER_SIGNALS))
          .containsExactly(POWER_AFTER_100_STEPS, within(1e-10));
    }
  }

  @Test
  void lorenzPlantMatchesItsReference() throws IOException {
    try (Fmu fmu = open("Lorenz.fmu")) {
      assertThat(after(100, 0.005, fmu.instance(), LORENZ_SIGNALS))
          .containsExactly(LORENZ_AFTER_100_STEPS, within(1e-10));
    }
  }

  @Test
  void startValuesConstantsAndForcesAct() throws IOException {
    try (Fmu fmu = open("Lorenz.fmu")) {
      // On the z axis the system is dz/dt = F_z - beta z.
      var plant = fmu.instance().start("x_start", 0).start("y_start", 0).start("z_start", 7);
      double[] end = after(200, 0.005, plant.start("beta", 2).start("F_z", 6), LORENZ_SIGNALS);
      assertThat(end).containsExactly(new double[] {0, 0, 3 + 4 * Math.exp(-2)}, within(1e-9));
    }
  }

  @Test
  void aMistypedNameGetsTheNearestOne() {
    assertThatThrownBy(() -> open("Lorentz.fmu"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("'Lorenz.fmu'");
  }

  private Fmu open(String name) throws IOException {
    return Fmu.open(ShippedPlants.copy(name, folder.resolve(name)));
  }
}
