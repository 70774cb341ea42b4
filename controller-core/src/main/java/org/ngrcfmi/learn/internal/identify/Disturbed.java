package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/** Takes the sensors' noise out of the records, so that what a twin misses in them is a load. */
final class Disturbed {
  /** Free runs show a load if they err by this many times the noise, and by so many deviations. */
  private static final double BEYOND_NOISE = 2;

  private static final double NOTABLE = 0.05;

  /** The most steps that are kept: a different part for each of ten trials. */
  private static final int MAX_STEPS = 1500;

  private static final int ITERATIONS = 15;
  private static final int HALVINGS = 6;

  private Disturbed() {}

  /**
   * Parts of the records with an observer's estimates as their signals; none if there is no load.
   */
  static List<Run> runs(Records records, DrivenTwin twin, HeldOut heldOut) {
    List<Double> errors = heldOut.pooled();
    if (IntStream.range(0, errors.size())
        .allMatch(
            s ->
                errors.get(s) < BEYOND_NOISE * records.noise.get(s)
                    || errors.get(s) < NOTABLE * records.signals.get(s).deviation())) {
      return List.of();
    }
    var model = new DrivenModel(twin);
    List<Stretch> stretches = Records.sampled(records.without(-1), MAX_STEPS);
    Map.Entry<Innovations, double[][]> best =
        Innovations.GUESSES.stream()
            .map(guess -> new Innovations(records, stretches, Taps.of(twin), guess))
            .map(one -> Map.entry(one, one.fittedOffsets(model, ITERATIONS, HALVINGS)))
            .min(Comparator.comparingDouble(one -> one.getKey().cost(model, one.getValue())))
            .orElseThrow();
    List<Run> runs = new ArrayList<>();
    for (Stretch stretch : stretches) {
      var signals = new Series.Builder(model.signals, stretch.steps());
      var inputs = new Series.Builder(model.inputs, stretch.steps());
      boolean lasts =
          best.getKey()
              .on(List.of(stretch))
              .observe(
                  model,
                  best.getValue(),
                  (run, row, point, disturbances, innovations) -> {
                    signals.add(point);
                    inputs.add(run.inputs().row(row));
                  });
      if (lasts && signals.rows() > 1) {
        runs.add(new Run(signals.build(), inputs.build()));
      }
    }
    return runs;
  }
}
