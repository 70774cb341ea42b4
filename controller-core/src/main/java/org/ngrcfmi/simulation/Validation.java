package org.ngrcfmi.simulation;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.Identifier;
import org.ngrcfmi.twin.MeasuredTwin;
import org.ngrcfmi.twin.StoredTwin;

/**
 * Free runs of a twin, and of the models beside it, under the inputs of recordings.
 *
 * @param warmUp how many rows at the start of each run the models see
 * @param entries the twin first, and the linear model last
 */
public record Validation(List<Run> runs, int warmUp, List<Entry> entries) {
  /** What is run. */
  public enum Model {
    TWIN,
    /** The twin without feed-through, if the best one has it. */
    CAUSAL_TWIN,
    /** A linear model from the twin's own recordings. */
    LINEAR,
    /** A linear model from the very recordings that it is judged on, which flatters it. */
    LINEAR_FITTED_HERE
  }

  /**
   * One model's result.
   *
   * @param predicted for each run, the rows after the warm-up; fewer if the model diverged
   * @param rmse for each signal, the root-mean-square error; infinite if the model diverged
   * @param fit for each signal, 1 less that error over the recorded signal's deviation
   */
  public record Entry(Model model, List<Series> predicted, List<Double> rmse, List<Double> fit) {
    public boolean diverged() {
      return rmse.stream().anyMatch(error -> error.isInfinite());
    }
  }

  /** {@code runs} have the twin's signals, inputs and step. */
  public static Validation of(StoredTwin stored, List<Run> runs, int warmUp) {
    Simulator twin = Simulator.of(stored);
    if (warmUp < twin.leastHistory()) {
      throw new InvalidInputException(
          "the warm-up must be %s or more rows for this twin, not %s"
              .formatted(twin.leastHistory(), warmUp));
    }
    if (runs.isEmpty() || runs.stream().anyMatch(run -> run.samples() <= warmUp)) {
      throw new InvalidInputException("a run has no rows left after a warm-up of " + warmUp);
    }
    MeasuredTwin measured = stored.measured();
    Map<Model, Simulator> models = new EnumMap<>(Map.of(Model.TWIN, twin));
    if (measured != null && measured.feedThrough() != null) {
      models.put(Model.TWIN, Simulator.of(measured.best()));
      models.put(Model.CAUSAL_TWIN, twin);
    }
    if (measured != null && measured.linear() != null) {
      models.put(Model.LINEAR, Simulator.of(measured.linear()));
    } else {
      Identifier.linear(new Recordings(twin.signals(), twin.inputs(), twin.step(), runs))
          .ifPresent(fit -> models.put(Model.LINEAR_FITTED_HERE, Simulator.of(fit)));
    }
    return new Validation(
        List.copyOf(runs),
        warmUp,
        models.entrySet().stream()
            .map(e -> entry(e.getKey(), e.getValue(), runs, warmUp))
            .toList());
  }

  /** As many rows as have a bearing on the start of any of the stored models. */
  public static int usefulWarmUp(StoredTwin stored) {
    return Stream.concat(
            Stream.of(Simulator.of(stored)),
            Stream.ofNullable(stored.measured())
                .flatMap(m -> Stream.of(m.best(), m.linear()))
                .filter(Objects::nonNull)
                .map(fit -> Simulator.of(fit)))
        .mapToInt(Simulator::usefulHistory)
        .max()
        .orElseThrow();
  }

  private static Entry entry(Model model, Simulator simulator, List<Run> runs, int warmUp) {
    List<Series> recorded =
        runs.stream().map(run -> run.signals().slice(warmUp, run.samples())).toList();
    List<Series> predicted =
        runs.stream().map(run -> simulator.freeRun(run, warmUp - 1, run.samples() - 1)).toList();
    List<Spread> spreads = Spread.ofColumns(recorded);
    long rows = recorded.stream().mapToLong(Series::rows).sum();
    boolean whole = predicted.stream().mapToLong(Series::rows).sum() == rows;
    List<Double> rmse = new ArrayList<>();
    List<Double> fit = new ArrayList<>();
    for (int s = 0; s < spreads.size(); s++) {
      double squares = whole ? 0 : Double.POSITIVE_INFINITY;
      for (int r = 0; whole && r < runs.size(); r++) {
        for (int i = 0; i < recorded.get(r).rows(); i++) {
          double error = predicted.get(r).get(i, s) - recorded.get(r).get(i, s);
          squares += error * error;
        }
      }
      rmse.add(Math.sqrt(squares / (double) rows));
      fit.add(1 - rmse.get(s) / spreads.get(s).deviation());
    }
    return new Entry(model, predicted, List.copyOf(rmse), List.copyOf(fit));
  }
}
