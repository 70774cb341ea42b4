package org.ngrcfmi.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.regime.Behaviour;
import org.ngrcfmi.regime.Continuation;
import org.ngrcfmi.regime.Dynamics;
import org.ngrcfmi.regime.Grid;
import org.ngrcfmi.regime.Scan;
import org.ngrcfmi.twin.Twin;

/**
 * One system of the benchmark: what is recorded, and the unseen values at which the twin is asked.
 *
 * @param held the values of further inputs at which it is asked
 */
record Challenge(
    String name,
    Plant plant,
    Supplier<List<Run>> runs,
    int observed,
    Grid unseen,
    List<Double> held) {
  /** The plant's regime is read from the last quarter of a run this long from its start state. */
  private static final int TRUTH_SAMPLES = 80_000;

  /** The twin's answer at one value, beside the plant's. */
  record Answer(double value, Behaviour plant, Behaviour twin, Trust.Verdict verdict) {
    boolean right() {
      return plant.regime() == twin.regime() && plant.period() == twin.period();
    }
  }

  /** A run of {@code samples} from the start state at each value of {@code training}. */
  static Challenge of(
      String name, Plant plant, int samples, Grid training, int observed, Grid unseen) {
    Supplier<List<Run>> runs =
        () ->
            training.values().stream().map(v -> plant.run(samples, i -> new double[] {v})).toList();
    return new Challenge(name, plant, runs, observed, unseen, List.of());
  }

  /** The same, recorded with white noise of {@code level} times each signal's deviation. */
  Challenge noisy(double level, long seed) {
    Supplier<List<Run>> disturbed =
        () -> {
          List<Run> clean = runs.get();
          List<Spread> spreads = Spread.ofColumns(clean.stream().map(Run::signals).toList());
          var random = new SplittableRandom(seed);
          List<Run> noisy = new ArrayList<>();
          for (Run run : clean) {
            double[][] rows = run.signals().toRows();
            for (double[] row : rows) {
              Arrays.setAll(
                  row, s -> row[s] + level * spreads.get(s).deviation() * random.nextGaussian());
            }
            noisy.add(new Run(Series.of(rows), run.inputs()));
          }
          return noisy;
        };
    return new Challenge(name + ", noise " + level, plant, disturbed, observed, unseen, held);
  }

  Recordings recordings() {
    List<String> signals = plant.measured().stream().map(s -> "x" + s).toList();
    List<String> inputs = IntStream.rangeClosed(0, held.size()).mapToObj(i -> "p" + i).toList();
    return new Recordings(signals, inputs, plant.step(), runs.get());
  }

  /** The answers at all values of {@code unseen} at which no run ended. */
  List<Answer> ask(Twin learned) {
    Twin twin = learned;
    for (int i = 0; i < held.size(); i++) {
      twin = twin.holding(twin.inputs().get(i + 1), held.get(i));
    }
    List<Double> values = new ArrayList<>(unseen.values());
    if (held.isEmpty()) {
      values.removeAll(twin.coverage().trainingValues());
    }
    Scan scan = Continuation.DEFAULT.scan(Dynamics.of(twin, twin.signals().get(observed)), values);
    List<Trust.Verdict> verdicts = Trust.of(twin, observed).along(scan);
    double scale = twin.coverage().signals().get(observed).width();
    return IntStream.range(0, values.size())
        .parallel()
        .mapToObj(
            i ->
                new Answer(
                    values.get(i),
                    truth(values.get(i), scale),
                    scan.points().get(i).behaviour(),
                    verdicts.get(i)))
        .toList();
  }

  private Behaviour truth(double value, double scale) {
    double[] inputs = new double[1 + held.size()];
    Arrays.setAll(inputs, i -> i == 0 ? value : held.get(i - 1));
    Run run = plant.run(TRUTH_SAMPLES, i -> inputs);
    return run.samples() < TRUTH_SAMPLES
        ? Behaviour.DIVERGED
        : Behaviour.of(run.signals().tail(TRUTH_SAMPLES / 4).column(observed), scale);
  }
}
