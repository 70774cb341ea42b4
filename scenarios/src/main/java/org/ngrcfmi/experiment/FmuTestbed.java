package org.ngrcfmi.experiment;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.worker.WorkerOptions;
import org.ngrcfmi.worker.WorkerPool;

/** Runs a plant FMU in worker processes, so that a crash or a hang ends only one run. */
public final class FmuTestbed implements Testbed, AutoCloseable {
  private static final int HEAP_MEGABYTES = 256;

  /** Trials that are graded together, which bounds the rows that are held. */
  private static final int CHUNK = 200;

  private final FmuPlant plant;
  private final TrackingProblem problem;
  private final WorkerPool pool;

  /** Starts {@code workers} processes without waiting for them. */
  public FmuTestbed(FmuPlant plant, TrackingProblem problem, int workers) {
    this.plant = plant;
    this.problem = problem;
    Duration timeout = Duration.ofMillis((long) Math.min(1e12, 1000 * plant.timeout()) + 1);
    pool =
        new WorkerPool(
            WorkerOptions.of(workers).withCallTimeout(timeout).withHeapMegabytes(HEAP_MEGABYTES));
  }

  @Override
  public TrackingProblem problem() {
    return problem;
  }

  @Override
  public List<Episode> drive(List<Drive> drives) {
    List<Episode> episodes = new ArrayList<>();
    run(new TestbedJob.Batch(plant, problem, drives, List.of(), null, List.of()), episodes::add);
    return episodes;
  }

  @Override
  public List<Episode> control(List<TrackingDesign> designs, List<Trial> trials) {
    List<Episode> episodes = new ArrayList<>();
    run(new TestbedJob.Batch(plant, problem, List.of(), designs, null, trials), episodes::add);
    return episodes;
  }

  /**
   * Grades an exported controller in trials that its design has not seen.
   *
   * @param controller the FMU that was written from {@code result}
   */
  public Verdict verify(TrackingDesigner.Result result, Path controller, int trials) {
    return verify(result, controller, trials, Map.of(), grade -> {});
  }

  /**
   * The same on a plant with further start values.
   *
   * @param progress hears each grade, in order
   */
  public Verdict verify(
      TrackingDesigner.Result result,
      Path controller,
      int trials,
      Map<String, String> startValues,
      Consumer<Grade> progress) {
    List<Trial> all = IntStream.range(0, trials).mapToObj(result.campaign()::verdict).toList();
    return new Verdict(
        result.campaign(),
        grade(controller, result.design().keepScales(), all, startValues, progress));
  }

  /**
   * How far the plant may change before an exported controller fails. A set point may take three
   * times as long as the slowest in the verdict.
   *
   * @param parameters each with the farthest that it may go
   */
  public Margins margins(
      Verdict verdict,
      Path controller,
      List<Double> keepScales,
      List<Parameter> parameters,
      Map<String, String> startValues) {
    Campaign campaign = verdict.campaign();
    double slowest =
        verdict.grades().stream()
            .flatMap(grade -> grade.responses().stream())
            .mapToDouble(Grade.Response::settlingTime)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    int longest = (int) Math.min(3000, 200 + 3 * slowest / campaign.conditions().step());
    return Margins.search(
        parameters,
        1,
        changes ->
            grade(
                    controller,
                    keepScales,
                    changes.stream().map(change -> campaign.changed(0, change, longest)).toList(),
                    startValues,
                    grade -> {})
                .stream()
                .map(Grade::passed)
                .toList());
  }

  /** Grades any trials of an exported controller. See {@link TrackingDesign#keepScales}. */
  public List<Grade> grade(
      Path controller,
      List<Double> keepScales,
      List<Trial> trials,
      Map<String, String> startValues,
      Consumer<Grade> progress) {
    List<Grade> grades = new ArrayList<>();
    for (int first = 0; first < trials.size(); first += CHUNK) {
      run(
          exported(
              controller,
              trials.subList(first, Math.min(trials.size(), first + CHUNK)),
              startValues),
          episode -> {
            Grade grade = Grade.of(problem, keepScales, trials.get(grades.size()), episode);
            grades.add(grade);
            progress.accept(grade);
          });
    }
    return grades;
  }

  /** The rows of one trial of an exported controller. */
  public Episode trace(Path controller, Trial trial, Map<String, String> startValues) {
    List<Episode> episodes = new ArrayList<>();
    run(exported(controller, List.of(trial), startValues), episodes::add);
    return episodes.get(0);
  }

  @Override
  public void close() {
    pool.close();
  }

  private TestbedJob.Batch exported(
      Path controller, List<Trial> trials, Map<String, String> startValues) {
    Map<String, String> all = new LinkedHashMap<>(plant.startValues());
    all.putAll(startValues);
    String file = controller.toAbsolutePath().toString();
    return new TestbedJob.Batch(
        plant.withStartValues(all), problem, List.of(), List.of(), file, trials);
  }

  private void run(TestbedJob.Batch batch, Consumer<Episode> episodes) {
    Columns layout = Columns.of(problem);
    int columns = batch.drives().isEmpty() ? layout.closedLoop() : layout.openLoop();
    pool.run(
        TestbedJob.class,
        Wire.bytes(batch),
        IntStream.range(0, batch.tasks()).toArray(),
        task ->
            episodes.accept(
                new Episode(
                    Wire.rows(ByteBuffer.wrap(task.bytes()).asDoubleBuffer(), columns),
                    task.failure().map(FmuTestbed::reason).orElse(null))));
  }

  private static String reason(ModelFailedException failure) {
    return failure.model().isEmpty() ? failure.reason() : String.valueOf(failure.getMessage());
  }
}
