package org.ngrcfmi.app.hosts;

import static org.ngrcfmi.app.plants.PlantRuns.POWER_SIGNALS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.app.plants.PlantRuns;
import org.ngrcfmi.app.plants.ShippedPlants;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.ControlSettings;
import org.ngrcfmi.control.ControllerDesign;
import org.ngrcfmi.control.Law;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.fmi.Fmu;
import org.ngrcfmi.measure.Attractor;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

/** The power plant, a controller exported for it, and the plant's true orbit at the target. */
record PowerLoop(Path plant, Path controller, ControllerDesign design, Attractor target) {
  static final double STEP = 0.05;
  static final List<String> FORCES = POWER_SIGNALS.stream().map(name -> "F_" + name).toList();

  static PowerLoop build(Path folder) throws IOException {
    Path plant = ShippedPlants.copy("PowerSystem.fmu", folder.resolve("plant.fmu"));
    try (Fmu fmu = Fmu.open(plant)) {
      List<Run> runs = new ArrayList<>();
      for (int i = 0; i < 7; i++) {
        double demand = 2.98947 + 5e-5 * i;
        runs.add(Run.at(free(fmu, demand, 2000), demand));
      }
      Recordings data = new Recordings(POWER_SIGNALS, List.of("Q1"), STEP, runs);
      Twin twin = Twin.train(data, new FeatureMap.Joint(1, 1, 4, 1), 1e-10);
      Plan plan = Plan.search(twin, Goal.fastest(twin, 2.9894, 2.989788, 12.5));
      var forces = FORCES.stream().map(name -> Actuator.unlimited(name, 0)).toList();
      ControllerDesign design =
          ControllerDesign.of(twin, plan, ControlSettings.of(forces).withLaw(Law.FEED_FORWARD));
      Path controller = folder.resolve("controller.fmu");
      ControllerFmu.of(design).withOrigin(twin, plan).write(controller);
      Series orbit = free(fmu, 2.989788, 12_000).tail(4000);
      return new PowerLoop(
          plant, controller, design, new Attractor(List.of(orbit), twin.coverage().signals()));
    }
  }

  boolean arrives(Series states) {
    return Settling.of(states, STEP, target, 0.05).arrived();
  }

  private static Series free(Fmu plant, double demand, int steps) {
    return PlantRuns.trajectory(steps, STEP, plant.instance().start("Q1", demand), POWER_SIGNALS);
  }
}
