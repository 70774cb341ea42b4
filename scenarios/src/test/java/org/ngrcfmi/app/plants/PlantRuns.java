package org.ngrcfmi.app.plants;

import java.util.List;
import org.ngrcfmi.cosim.Orchestrator;
import org.ngrcfmi.cosim.Order;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.fmi.FmuInstance;
import org.ngrcfmi.fmi.InstanceBuilder;

/** Runs a plant alone, for tests. */
public final class PlantRuns {
  public static final List<String> POWER_SIGNALS = List.of("delta_m", "omega", "delta", "V");
  public static final List<String> LORENZ_SIGNALS = List.of("x", "y", "z");

  private PlantRuns() {}

  /** The signals after {@code steps} steps. */
  public static double[] after(
      int steps, double step, InstanceBuilder plant, List<String> signals) {
    return trajectory(steps, step, plant, signals).row(steps);
  }

  /** The signals at the start and after each step. */
  public static Series trajectory(
      int steps, double step, InstanceBuilder plant, List<String> signals) {
    try (FmuInstance instance = plant.create()) {
      Orchestrator master = new Orchestrator(step, Order.JACOBI).add(instance);
      return collect(master.observe(instance, signals), steps, signals.size());
    }
  }

  /** Runs {@code master} and keeps all that it observes. */
  public static Series collect(Orchestrator master, int steps, int columns) {
    var series = new Series.Builder(columns, steps + 1);
    master.run(
        steps,
        rows -> {
          double[] values = new double[columns];
          for (int row = 0; row < rows.count(); row++) {
            for (int column = 0; column < columns; column++) {
              values[column] = rows.value(row, column);
            }
            series.add(values);
          }
        });
    return series.build();
  }
}
