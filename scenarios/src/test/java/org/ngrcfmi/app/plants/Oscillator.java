package org.ngrcfmi.app.plants;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ngrcfmi.export.OdeFmu;

/**
 * A small plant for tests of the pipeline: a circle of radius √mu. Its process aborts when {@code
 * x_start} exceeds the parameter {@code trap}.
 */
public final class Oscillator {
  private static final String SOURCE =
      """
      #include <stdlib.h>
      #include "ode.h"
      void ode_prepare(double *values) { (void)values; }
      void ode_rates(const double *values, const double *state, double *rates) {
        double x = state[REF_x], y = state[REF_y], growth = values[REF_mu] - x * x - y * y;
        if (values[REF_x_start] > values[REF_trap]) abort();
        rates[REF_x] = growth * x - 2 * y;
        rates[REF_y] = growth * y + 2 * x;
      }
      """;

  private static final String SCENARIO =
      """
      plant:
        fmu: Oscillator.fmu
        step: 0.05
        signals: [x, y]
        parameter: mu
        actuators: [F_x, F_y]
        fails-when: {x: {above: 1.5}}
      training:
        values: [0.3, 0.4, 0.5, 0.6]
        samples: 400
      goal:
        from: 0.3
        to: 0.65
        horizon: 500
        candidates: 8
      trials: {count: 6, steps: 500, warm-up: [300, 400], margins: false}
      """;

  private Oscillator() {}

  /**
   * Writes the FMU, in which {@code mu} is an input or a parameter, and returns a scenario beside
   * it.
   */
  public static Path scenario(Path folder, boolean muIsInput) throws IOException {
    var plant =
        new OdeFmu(
            "Oscillator",
            "The normal form of a Hopf bifurcation",
            0.05,
            10,
            List.of(
                new OdeFmu.State("x", 0.1, "m", "m/s", "First coordinate"),
                new OdeFmu.State("y", 0, "m", "m/s", "Second coordinate")),
            List.of(
                new OdeFmu.Setting("mu", muIsInput, 0.3, "1", "Growth rate"),
                new OdeFmu.Setting("trap", false, 100, "1", "The start beyond which it crashes")));
    plant.write(
        SOURCE,
        Files.createDirectories(folder.resolve("native")),
        true,
        folder.resolve("Oscillator.fmu"));
    return Files.writeString(folder.resolve("oscillator.yaml"), SCENARIO);
  }
}
