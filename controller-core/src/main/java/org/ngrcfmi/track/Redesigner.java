package org.ngrcfmi.track;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.track.TrackingDesigner.Attempt;
import org.ngrcfmi.track.TrackingDesigner.Result;
import org.ngrcfmi.track.internal.Explorer;
import org.ngrcfmi.track.internal.Tuner;
import org.ngrcfmi.track.internal.TwinMaker;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Exploration;
import org.ngrcfmi.track.trial.LoadProbe;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * Internal: designs again after a change of the problem or the settings. It keeps all that the
 * change leaves valid, and steps the plant for new data only where that falls short.
 */
@SuppressWarnings("deprecation")
public final class Redesigner {

  /**
   * What an earlier design of the same plant left.
   *
   * @param data null if its run stored none
   */
  public record Earlier(
      TrackingProblem problem,
      DrivenTwin twin,
      Tuning tuning,
      int subSteps,
      int samples,
      int rounds,
      @Nullable Exploration data) {}

  private final Testbed testbed;
  private final TrackingProblem problem;
  private final TrackingSettings settings;
  private final Earlier earlier;
  private final Consumer<String> stages;
  private final Consumer<String> notes;
  private final TrackingDesigner designer;
  private final Plant.Conditions conditions;

  /** {@code notes} hears what was kept and what was done anew, a sentence at a time. */
  public Redesigner(
      Testbed testbed,
      TrackingSettings settings,
      Earlier earlier,
      Consumer<String> stages,
      Consumer<String> notes) {
    this.testbed = testbed;
    this.settings = settings;
    this.earlier = earlier;
    this.stages = stages;
    this.notes = notes;
    problem = testbed.problem();
    designer = new TrackingDesigner(testbed, settings, stages);
    conditions = new Plant.Conditions(earlier.twin().step(), earlier.subSteps(), Map.of());
  }

  public Result design() {
    Double step = settings.stepping().step();
    if (step == null
        || Math.abs(step / conditions.step() - 1) > 1e-9
        || requireNonNullElse(settings.stepping().subSteps(), earlier.subSteps())
            != earlier.subSteps()) {
      return afresh("the step has changed").result();
    }
    if (!Set.copyOf(problem.inputNames()).equals(Set.copyOf(earlier.problem().inputNames()))) {
      return afresh("other inputs now move").result();
    }
    for (String signal : problem.signals()) {
      if (!earlier.problem().signals().contains(signal)) {
        return afresh("the run did not record " + signal).result();
      }
    }
    Exploration data = earlier.data();
    return (data == null ? fromTwin() : fromData(columnsOf(data))).result();
  }

  private Attempt afresh(String reason) {
    notes.accept("Explored the plant afresh, since " + reason + ".");
    return designer.fromScratch();
  }

  private Attempt fromTwin() {
    DrivenTwin twin = earlier.twin();
    List<String> names = Stream.concat(twin.signals().stream(), twin.inputs().stream()).toList();
    List<Spread> spreads =
        Stream.concat(twin.signalSpreads().stream(), twin.inputSpreads().stream()).toList();
    if (!twinFits() || !beyond(names, spreads).isEmpty()) {
      return afresh("the change goes beyond the run's twin, and its folder holds no data");
    }
    List<Double> widths =
        problem.signals().stream()
            .map(s -> names.contains(s) ? spreads.get(names.indexOf(s)).width() : 0)
            .toList();
    var design =
        new TrackingDesign(problem, ordered(), earlier.tuning(), designer.explorer.start(), widths);
    Campaign campaign = campaign();
    Tuner.Tuned tuned = new Tuner(testbed, campaign, settings.tuning(), stages).tune(design);
    var kept =
        new Attempt(
            new Result(tuned.design(), campaign, earlier.samples(), earlier.rounds()),
            tuned.lost(),
            tuned.fragility());
    if (tuned.lost() <= TrackingDesigner.TOLERATED_LOSSES) {
      notes.accept(
          "Started from the run's twin, since its folder holds no data. Explored nothing.");
      return kept;
    }
    return afresh("the run's twin lost " + tuned.lost() + " trials, and its folder holds no data");
  }

  private Attempt fromData(Exploration stored) {
    Recordings runs = stored.data();
    List<Band> beyond =
        beyond(
            Stream.concat(runs.signals().stream(), runs.inputs().stream()).toList(),
            Stream.of(runs.runs().stream().map(Run::signals), runs.runs().stream().map(Run::inputs))
                .flatMap(part -> Spread.ofColumns(part.toList()).stream())
                .toList());
    Exploration data = stored;
    if (!beyond.isEmpty()) {
      stages.accept("Exploring the new ranges");
      for (Run run : designer.explorer.explore(conditions, Explorer.ROWS / 2, runs.runs().size())) {
        data = data.with(run, 0);
      }
    }
    int explored = data.samples() - stored.samples();
    var twins = new TwinMaker(problem, data);
    List<TrackingDesign> kept =
        twinFits() ? List.of(twins.design(ordered()).with(earlier.tuning())) : List.of();
    boolean relearn = kept.isEmpty() || !widened().isEmpty();
    Attempt attempt =
        designer.tuned(
            campaign(),
            twins,
            learning -> relearn ? learning.learn(kept) : learning.tune(kept.get(0)));
    int closedLoop = attempt.result().samples() - data.samples();
    notes.accept(
        "Kept the run's %s samples%s. %s%s"
            .formatted(
                stored.samples(),
                kept.stream().anyMatch(d -> d.twin().equals(attempt.result().design().twin()))
                    ? " and its twin"
                    : ", and learned a new twin",
                beyond.isEmpty()
                    ? "Explored nothing."
                    : "Explored %s more for %s."
                        .formatted(
                            explored,
                            beyond.stream().map(Redesigner::describe).collect(joining(" and "))),
                closedLoop == 0 ? "" : " Recorded " + closedLoop + " samples in closed loop."));
    return attempt;
  }

  private Campaign campaign() {
    return settings
        .campaign(problem, conditions, designer.parameters(conditions))
        .inService(
            LoadProbe.pace(testbed, conditions, earlier.twin().deadTime())
                .withMotionOf(earlier.twin()));
  }

  private DrivenTwin ordered() {
    return earlier.twin().withInputs(problem.inputNames());
  }

  /**
   * Whether the twin predicts all that the goal names, and from nothing that the problem has lost.
   */
  private boolean twinFits() {
    List<String> predicted = earlier.twin().signals();
    return problem.signals().containsAll(predicted) && predicted.containsAll(problem.modelled());
  }

  /** The ranges of set points and inputs that the earlier problem did not cover. */
  private List<Band> widened() {
    return ranges(problem)
        .filter(
            now ->
                ranges(earlier.problem())
                    .noneMatch(
                        then ->
                            then.name().equals(now.name())
                                && then.min() <= now.min()
                                && now.max() <= then.max()))
        .toList();
  }

  /** Those of them that reach beyond where the named variables lay. */
  private List<Band> beyond(List<String> names, List<Spread> spreads) {
    return widened().stream()
        .filter(
            range ->
                spreads.get(names.indexOf(range.name())).isExceededBy(range.min(), range.max()))
        .toList();
  }

  /** The data in the problem's own order of signals and inputs. */
  private Exploration columnsOf(Exploration stored) {
    Recordings data = stored.data();
    if (!data.signals().equals(earlier.problem().signals())
        || !data.inputs().equals(earlier.problem().inputNames())
        || data.step() != conditions.step()) {
      throw new InvalidInputException("the run's data do not belong to its scenario and its twin");
    }
    List<Run> runs =
        data.runs().stream()
            .map(
                run ->
                    new Run(
                        run.signals().select(data.signals(), problem.signals()),
                        run.inputs().select(data.inputs(), problem.inputNames())))
            .toList();
    return new Exploration(
        new Recordings(problem.signals(), problem.inputNames(), data.step(), runs),
        stored.held(),
        stored.delay(),
        designer.explorer.start(),
        stored.rounds());
  }

  private static Stream<Band> ranges(TrackingProblem of) {
    return Stream.concat(of.track().stream(), of.inputs().stream());
  }

  private static String describe(Band range) {
    return "%s from %s to %s"
        .formatted(range.name(), Numbers.plain(range.min()), Numbers.plain(range.max()));
  }
}
