package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * An open-loop run.
 *
 * @param inputs a row for each sample
 * @param fence the run ends where a signal leaves these
 * @deprecated Internal. It keeps working for programs written against 0.2.0, and new ones need only
 *     the designers, {@code FmuTestbed.verify} and the verdict.
 */
@Deprecated(since = "0.3.0")
public record Drive(Plant.Conditions conditions, Series inputs, List<Band> fence) {
  /** Hands over each row of the {@link Episode}, and says why the run ended early if it did. */
  public Optional<String> run(TrackingProblem problem, Plant plant, Consumer<double[]> rows) {
    int signals = problem.signals().size();
    double[] row = new double[Columns.of(problem).openLoop()];
    var watch = new Fence(problem, fence);
    double[] resting = problem.drivenAtRest();
    try (Plant.Simulation simulation = plant.start(conditions, resting)) {
      for (int sample = 0; sample < inputs.rows(); sample++) {
        simulation.read(row);
        double[] acting = inputs.row(sample);
        simulation.readWeather(acting);
        System.arraycopy(acting, 0, row, signals, acting.length);
        Optional<String> breach = watch.pass(row, rows);
        if (breach.isPresent()) {
          return breach;
        }
        if (!simulation.step(acting)) {
          return Optional.of(Fence.STOPPED);
        }
      }
    }
    return Optional.empty();
  }
}
