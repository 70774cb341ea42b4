package org.ngrcfmi.app.transition.trial;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.experiment.internal.Workers;
import org.ngrcfmi.track.trial.Change;

/** Runs a transition's plant and its trials in the workers. Results come in the order given. */
public record TrialRunner(Workers workers) {
  public void run(TransitionPlant plant, List<PlantRun> runs, Consumer<PlantRun.Result> results) {
    int columns = plant.settings().signals().size();
    workers.run(
        new PlantWork(plant, runs),
        IntStream.range(0, runs.size()).toArray(),
        plant.timeout(),
        0,
        task -> {
          Series rows = Wire.rows(task.bytes(), columns);
          boolean spoilt = rows.rows() > 0 && !rows.tail(1).isFinite();
          results.accept(
              new PlantRun.Result(
                  spoilt ? rows.slice(0, rows.rows() - 1) : rows,
                  task.failure().map(Throwable::getMessage).orElse(null)));
        });
  }

  public PlantRun.Result run(TransitionPlant plant, PlantRun run) {
    List<PlantRun.Result> results = new ArrayList<>();
    run(plant, List.of(run), results::add);
    return results.get(0);
  }

  /** {@code progress} hears of each trial that is done. */
  public List<TrialResult> trials(
      TrialSetup setup, int[] trials, @Nullable TrialMeasure measure, Runnable progress) {
    return grades(new TrialWork(setup, List.of(Change.NONE), measure), trials, progress);
  }

  /** For each change, whether the first {@code count} trials all arrive and meet the objective. */
  List<Boolean> passes(TrialSetup setup, List<Change> changes, int count) {
    int[] tasks = IntStream.range(0, count * changes.size()).toArray();
    List<TrialResult> results = grades(new TrialWork(setup, changes, null), tasks, () -> {});
    return IntStream.range(0, changes.size())
        .mapToObj(
            c ->
                IntStream.range(0, count)
                    .mapToObj(t -> results.get(t * changes.size() + c).verdict())
                    .allMatch(TrialResult.Verdict.FAST::equals))
        .toList();
  }

  /**
   * The observed signal and the phase in the first trial, from the warm-up's end to any failure.
   */
  public Series tour(TrialSetup setup) {
    List<Series> rows = new ArrayList<>();
    workers.run(
        new TourWork(setup),
        new int[] {0},
        setup.plant().timeout(),
        0,
        task -> rows.add(Wire.rows(task.bytes(), 2)));
    return rows.get(0);
  }

  /** Writes one trial as CSV, up to its failure if it has one. */
  public void trace(TrialSetup setup, int trial, OutputStream csv) {
    workers.stream(new TraceWork(setup), trial, setup.plant().timeout(), csv);
  }

  private List<TrialResult> grades(TrialWork work, int[] tasks, Runnable progress) {
    TrialSetup setup = work.setup();
    int actuators = setup.controller() == null ? 0 : setup.controller().actuators().size();
    double rows = setup.warmUp().max() + setup.stepsAfterWarmUp();
    // A trial's rows are held once, and measures copy some columns again.
    double numbers = rows * (3 * setup.plant().settings().signals().size() + actuators + 4);
    int megabytes = (int) (2 * numbers * Double.BYTES / (1 << 20));
    List<TrialResult> results = new ArrayList<>();
    workers.run(
        work,
        tasks,
        setup.plant().timeout(),
        megabytes,
        task -> {
          results.add(
              task.failure()
                  .map(e -> TrialResult.crashed(task.task(), String.valueOf(e.getMessage())))
                  .orElseGet(() -> Wire.read(task.bytes(), TrialResult.class)));
          progress.run();
        });
    return results;
  }
}
