package org.ngrcfmi.app.trial;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.track.trial.Change;
import org.ngrcfmi.worker.TaskResult;
import org.ngrcfmi.worker.WorkerOptions;
import org.ngrcfmi.worker.WorkerPool;

/** Runs plants and trials in worker processes, which it keeps from one batch to the next. */
public final class TrialRunner implements AutoCloseable {
  private static final int BASE_MEGABYTES = 256;

  private final int workers;
  private @Nullable WorkerPool pool;
  private @Nullable Duration timeout;
  private int megabytes;
  private boolean brief;

  public TrialRunner(int workers) {
    this.workers = workers;
  }

  /** Starts the workers without waiting for them; see {@link WorkerOptions#brief}. */
  public synchronized void prepare(Plant plant, boolean brief) {
    this.brief = brief;
    pool(plant, 0);
  }

  /** Hands over each run's result on the calling thread, in order. */
  public synchronized void run(
      Plant plant, List<PlantRun> runs, Consumer<PlantRun.Result> results) {
    int columns = plant.settings().signals().size();
    pool(plant, 0)
        .run(
            PlantJob.class,
            Wire.bytes(new PlantJob.Batch(plant, runs)),
            IntStream.range(0, runs.size()).toArray(),
            task -> results.accept(plantResult(task, columns)));
  }

  /** Hands over each trial's grade on the calling thread, in the order given. */
  public synchronized void trials(
      TrialSetup setup,
      int[] trials,
      @Nullable TrialMeasure measure,
      Consumer<TrialResult> results) {
    run(new TrialJob.Batch(setup, List.of(Change.NONE), measure), trials, results);
  }

  /** For each change, whether the first {@code count} trials all arrive and meet the objective. */
  public synchronized List<Boolean> passes(TrialSetup setup, List<Change> changes, int count) {
    List<TrialResult> results = new ArrayList<>();
    run(
        new TrialJob.Batch(setup, changes, null),
        IntStream.range(0, count * changes.size()).toArray(),
        results::add);
    return IntStream.range(0, changes.size())
        .mapToObj(
            c ->
                IntStream.range(0, count)
                    .allMatch(
                        t ->
                            results.get(t * changes.size() + c).verdict()
                                == TrialResult.Verdict.FAST))
        .toList();
  }

  private void run(TrialJob.Batch batch, int[] trials, Consumer<TrialResult> results) {
    TrialSetup setup = batch.setup();
    int actuators = setup.controller() == null ? 0 : setup.controller().actuators().size();
    double rows = setup.warmUp().max() + setup.stepsAfterWarmUp();
    // A trial's rows are held once, and measures copy some columns again.
    double numbers = rows * (3 * setup.plant().settings().signals().size() + actuators + 4);
    pool(setup.plant(), (int) (2 * numbers * Double.BYTES / (1 << 20)))
        .run(
            TrialJob.class,
            Wire.bytes(batch),
            trials,
            task ->
                results.accept(
                    task.failure()
                        .map(e -> TrialResult.crashed(task.task(), String.valueOf(e.getMessage())))
                        .orElseGet(() -> Wire.read(task.bytes(), TrialResult.class))));
  }

  /** Writes one trial as CSV, up to its failure if it has one. */
  public synchronized void trace(TrialSetup setup, int trial, OutputStream csv) {
    pool(setup.plant(), 0).stream(TraceJob.class, Wire.bytes(setup), trial, csv);
  }

  @Override
  public synchronized void close() {
    if (pool != null) {
      pool.close();
      pool = null;
    }
  }

  private synchronized WorkerPool pool(Plant plant, int neededMegabytes) {
    Duration asked =
        Duration.ofMillis((long) Math.min(1e12, 1000 * plant.settings().timeout()) + 1);
    if (pool == null || !asked.equals(timeout) || neededMegabytes > megabytes) {
      close();
      timeout = asked;
      megabytes = Math.max(BASE_MEGABYTES, neededMegabytes);
      pool =
          new WorkerPool(
              WorkerOptions.of(workers)
                  .withCallTimeout(asked)
                  .withHeapMegabytes(megabytes)
                  .withBrief(brief));
    }
    return pool;
  }

  private static PlantRun.Result plantResult(TaskResult task, int columns) {
    Series rows = Wire.rows(ByteBuffer.wrap(task.bytes()).asDoubleBuffer(), columns);
    boolean spoilt = rows.rows() > 0 && !rows.tail(1).isFinite();
    return new PlantRun.Result(
        spoilt ? rows.slice(0, rows.rows() - 1) : rows,
        task.failure().map(Throwable::getMessage).orElse(null));
  }
}
