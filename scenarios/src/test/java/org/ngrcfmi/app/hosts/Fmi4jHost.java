package org.ngrcfmi.app.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ngrcfmi.app.hosts.PowerLoop.FORCES;
import static org.ngrcfmi.app.hosts.PowerLoop.STEP;
import static org.ngrcfmi.app.plants.PlantRuns.POWER_SIGNALS;

import java.io.IOException;
import java.util.List;
import no.ntnu.ihb.fmi4j.FmiStatus;
import no.ntnu.ihb.fmi4j.SlaveInstance;
import no.ntnu.ihb.fmi4j.importer.fmi2.Fmu;
import org.ngrcfmi.data.Series;

/** A Jacobi master on FMI4j's own native layer, which shares no stepping code with ours. */
final class Fmi4jHost {
  private Fmi4jHost() {}

  /** The plant's signals at each sample instant. */
  static Series run(PowerLoop loop, int steps) throws IOException {
    try (Fmu plantFmu = Fmu.from(loop.plant().toFile());
        Fmu controllerFmu = Fmu.from(loop.controller().toFile())) {
      SlaveInstance plant = start(plantFmu);
      SlaveInstance controller = start(controllerFmu);
      long[] signals = references(plant, "", POWER_SIGNALS);
      long[] measurements = references(controller, "y_", POWER_SIGNALS);
      long[] commands = references(controller, "u_", FORCES);
      long[] forces = references(plant, "", FORCES);
      var states = new Series.Builder(signals.length, steps + 1);
      for (int step = 0; step < steps; step++) {
        states.add(read(plant, signals));
        assertThat(controller.writeReal(measurements, read(plant, signals)))
            .isEqualTo(FmiStatus.OK);
        assertThat(plant.writeReal(forces, read(controller, commands))).isEqualTo(FmiStatus.OK);
        assertThat(controller.doStep(step * STEP, STEP) && plant.doStep(step * STEP, STEP))
            .isTrue();
      }
      states.add(read(plant, signals));
      return states.build();
    }
  }

  private static SlaveInstance start(Fmu fmu) {
    SlaveInstance instance = fmu.asCoSimulationFmu().newInstance();
    assertThat(instance.simpleSetup()).isTrue();
    return instance;
  }

  private static long[] references(SlaveInstance instance, String prefix, List<String> names) {
    return names.stream()
        .mapToLong(name -> instance.getModelDescription().getValueReference(prefix + name))
        .toArray();
  }

  private static double[] read(SlaveInstance instance, long[] references) {
    double[] values = new double[references.length];
    assertThat(instance.readReal(references, values)).isEqualTo(FmiStatus.OK);
    return values;
  }
}
