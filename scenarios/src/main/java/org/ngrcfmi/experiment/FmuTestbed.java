package org.ngrcfmi.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.cosim.ModelFailedException;
import org.ngrcfmi.experiment.internal.Wire;
import org.ngrcfmi.experiment.internal.Workers;
import org.ngrcfmi.track.Baseline;
import org.ngrcfmi.track.EnsembleDesigner;
import org.ngrcfmi.track.Margins;
import org.ngrcfmi.track.TrackingDesigner;
import org.ngrcfmi.track.Verdict;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Columns;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Grade;
import org.ngrcfmi.track.trial.LoopMargins;
import org.ngrcfmi.track.trial.LoopTest;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Rig;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;

/** Runs a plant FMU in worker processes, so that a crash or a hang ends only one run. */
@SuppressWarnings("deprecation")
public final class FmuTestbed implements Testbed, AutoCloseable {

  /** The plant under further start values. */
  private final Function<Map<String, String>, Plant> plants;

  private final TrackingProblem problem;
  private final Workers workers;
  private final double timeout;

  /** Starts {@code workers} processes without waiting for them. */
  public FmuTestbed(FmuPlant plant, TrackingProblem problem, int workers) {
    this(plant, problem, new Workers(workers));
  }

  /** Internal: the same in the workers of a run. */
  public FmuTestbed(FmuPlant plant, TrackingProblem problem, Workers workers) {
    this(
        more -> new FmuSimulation.Source(plant.withMoreStartValues(more), problem),
        problem,
        workers,
        plant.timeout());
  }

  /** Internal: twins in the role of the plant. */
  public FmuTestbed(EnsembleDesigner ensemble, TrackingProblem problem, Workers workers) {
    this(more -> ensemble.plant(), problem, workers, FmuPlant.DEFAULT_TIMEOUT);
  }

  private FmuTestbed(
      Function<Map<String, String>, Plant> plants,
      TrackingProblem problem,
      Workers workers,
      double timeout) {
    this.plants = plants;
    this.problem = problem;
    this.workers = workers;
    this.timeout = timeout;
    workers.start(timeout, 0);
  }

  @Override
  public TrackingProblem problem() {
    return problem;
  }

  @Override
  public List<Episode> drive(List<Drive> drives) {
    return run(
        new TestbedWork(plants.apply(Map.of()), problem, drives, List.of(), null, null, List.of()));
  }

  @Override
  public List<Episode> control(List<TrackingDesign> designs, List<Trial> trials) {
    return run(
        new TestbedWork(plants.apply(Map.of()), problem, List.of(), designs, null, null, trials));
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
    return verify(result, controller, trials, startValues, progress, episode -> {});
  }

  /** Internal: {@code rows} hears the episode of each of the verdict's trials, in order. */
  public Verdict verify(
      TrackingDesigner.Result result,
      Path controller,
      int trials,
      Map<String, String> startValues,
      Consumer<Grade> progress,
      Consumer<Episode> rows) {
    List<Trial> all = IntStream.range(0, trials).mapToObj(result.campaign()::verdict).toList();
    Rig rig = rig(controller, result.design().keepScales(), startValues);
    var heard =
        new Rig(
            problem, rig.keepScales(), (some, next) -> rig.runs().accept(some, next.andThen(rows)));
    return Verdict.of(result.campaign(), heard.grade(all, progress), rig);
  }

  /**
   * Tunes a PID for the same goal, and compares the two in some of the verdict's trials. There is
   * none if the twin can rest at no set point.
   *
   * @param loop the controller's own margins, if they are known
   */
  public Optional<Baseline> baseline(
      TrackingDesign design,
      Verdict verdict,
      @Nullable LoopMargins loop,
      Map<String, String> startValues) {
    return Baseline.of(
        design,
        verdict,
        loop == null ? null : loop.sensitivity(),
        (pid, trials) ->
            run(
                new TestbedWork(
                    plants.apply(startValues), problem, List.of(), List.of(), null, pid, trials)));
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

  /**
   * The peak sensitivity and the classical margins of an exported controller, if its loop can rest
   * anywhere.
   */
  public Optional<LoopMargins> loopMargins(
      Campaign campaign, Path controller, Map<String, String> startValues) {
    return loopTest(campaign, controller, startValues).map(LoopTest.Finding::margins);
  }

  /** Internal: the same with the sensitivity itself. */
  public Optional<LoopTest.Finding> loopTest(
      Campaign campaign, Path controller, Map<String, String> startValues) {
    return LoopTest.measure(campaign, trials -> run(exported(controller, trials, startValues)));
  }

  /** Grades any trials of an exported controller. See {@link TrackingDesign#keepScales}. */
  public List<Grade> grade(
      Path controller,
      List<Double> keepScales,
      List<Trial> trials,
      Map<String, String> startValues,
      Consumer<Grade> progress) {
    return rig(controller, keepScales, startValues).grade(trials, progress);
  }

  /** Internal: an exported controller on this plant. */
  public Rig rig(Path controller, List<Double> keepScales, Map<String, String> startValues) {
    return new Rig(
        problem,
        keepScales,
        (trials, episodes) -> run(exported(controller, trials, startValues), episodes));
  }

  /** The rows of one trial of an exported controller. */
  public Episode trace(Path controller, Trial trial, Map<String, String> startValues) {
    return run(exported(controller, List.of(trial), startValues)).get(0);
  }

  @Override
  public void close() {
    workers.close();
  }

  private TestbedWork exported(
      Path controller, List<Trial> trials, Map<String, String> startValues) {
    String file = controller.toAbsolutePath().toString();
    return new TestbedWork(
        plants.apply(startValues), problem, List.of(), List.of(), file, null, trials);
  }

  private List<Episode> run(TestbedWork work) {
    List<Episode> episodes = new ArrayList<>();
    run(work, episodes::add);
    return episodes;
  }

  private void run(TestbedWork work, Consumer<Episode> episodes) {
    Columns layout = Columns.of(problem);
    int columns = work.drives().isEmpty() ? layout.closedLoop() : layout.openLoop();
    workers.run(
        work,
        work.tasks(),
        timeout,
        0,
        task ->
            episodes.accept(
                new Episode(
                    Wire.rows(task.bytes(), columns),
                    task.failure().map(FmuTestbed::reason).orElse(null))));
  }

  private static String reason(ModelFailedException failure) {
    return failure.model().isEmpty() ? failure.reason() : String.valueOf(failure.getMessage());
  }
}
