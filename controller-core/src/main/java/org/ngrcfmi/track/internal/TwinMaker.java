package org.ngrcfmi.track.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Fitted;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Row;
import org.ngrcfmi.learn.internal.driven.DrivenLearner;
import org.ngrcfmi.learn.internal.identify.HorizonFit;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Exploration;
import org.ngrcfmi.track.trial.Pace;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/**
 * Fits the twins that compete for a plant. They differ in their signals, their taps, and the region
 * whose rows they learn from: the best twin for control is the one that is right where the loop
 * goes.
 */
@SuppressWarnings("deprecation")
public final class TwinMaker {
  /** The share of the rows, nearest to the start first, that a local twin learns from. */
  private static final double LOCAL = 0.3;

  /** How far beyond a region rows still count, as a share of its width. */
  private static final double BORDER = 0.15;

  /** Samples over which twins' predictions are compared: about one rise time. */
  private static final int AHEAD = 8;

  private final TrackingProblem problem;
  private final int delay;
  private final List<Double> start;
  private final List<Double> widths;
  private Exploration exploration;

  public TwinMaker(TrackingProblem problem, Exploration explored) {
    this.problem = problem;
    exploration = explored;
    delay =
        (int)
            Math.min(
                DrivenLearner.MAX_STATE / 2.0,
                Math.ceil(explored.delay() / explored.data().step()));
    start = explored.start();
    widths = spreads(explored.openLoop()).stream().map(Spread::width).toList();
  }

  /** The data so far. */
  public Exploration exploration() {
    return exploration;
  }

  /** The factor by which the plant's fastest divergence near its start grows in a sample. */
  public double divergence() {
    return learner(local()).linear(new Taps(allSignals(), 1, 1)).stream()
        .flatMapToDouble(fit -> new DrivenModel(fit.twin()).poleSizes())
        .max()
        .orElse(1);
  }

  /** With the slowest motion in the data. A twin may leave out the signal that shows it. */
  public Pace withSlowest(Pace known) {
    return learner(rows().toList()).linear(new Taps(allSignals(), 1, 1)).stream()
        .map(fit -> known.withMotionOf(fit.twin()))
        .findAny()
        .orElse(known);
  }

  public TrackingDesign design(DrivenTwin twin) {
    return new TrackingDesign(problem, twin, Tuning.USUAL, start, widths);
  }

  /** Adds closed-loop runs. The last third of one that failed does not widen the region of use. */
  void addRound(List<Episode> episodes) {
    for (Episode episode : episodes) {
      Run run = episode.recorded(problem);
      int held = episode.failure() == null ? run.samples() : 2 * run.samples() / 3;
      exploration = held > 2 ? exploration.with(run, held) : exploration;
    }
    exploration = exploration.afterRound();
  }

  /**
   * A twin's error in the tracked signals of the closed-loop runs after a few samples, as a root
   * mean square in ranges. Unlike {@link Fitted#error}, this compares twins of any region.
   */
  double predictionError(DrivenTwin twin) {
    Taps taps = Taps.of(twin, problem.signals());
    var model = new DrivenModel(twin);
    double squares = 0;
    int count = 0;
    for (Run run : exploration.closedLoop()) {
      for (int from = taps.firstRow(); from + AHEAD < run.samples(); from += AHEAD) {
        Series free = taps.freeRun(model, run, from, AHEAD);
        for (Band range : problem.track()) {
          double predicted = free.get(AHEAD - 1, twin.signals().indexOf(range.name()));
          double measured = run.signals().get(from + AHEAD, problem.signalOf(range));
          double error = Math.abs(predicted - measured) / range.width();
          squares += error < 1 ? error * error : 1;
          count++;
        }
      }
    }
    return Math.sqrt(squares / Math.max(1, count));
  }

  /** Twins of every structure that is worth trying. */
  List<Fitted> survey() {
    if (problem.bandsAlone()) {
      return fitted(overTheHorizon().survey());
    }
    List<DrivenLearner> regions = Stream.of(tracked(), visited()).map(this::learner).toList();
    List<Integer> signals = signals(regions.get(exploration.closedLoop().isEmpty() ? 0 : 1));
    return regions.parallelStream()
        .flatMap(
            learner ->
                learner.taps(signals, delay).stream().flatMap(taps -> learner.fit(taps).stream()))
        .toList();
  }

  /** Twins of one structure, from all the rows so far. */
  List<Fitted> refit(DrivenTwin twin) {
    if (problem.bandsAlone()) {
      return fitted(overTheHorizon().withTaps(twin.taps()));
    }
    Taps taps = Taps.of(twin, problem.signals());
    return Stream.of(visited(), tracked())
        .parallel()
        .flatMap(region -> learner(region).fit(taps).stream())
        .toList();
  }

  private HorizonFit overTheHorizon() {
    List<Integer> states =
        learner(rows().toList())
            .needed(
                allSignals(),
                problem.keep().stream().map(problem::signalOf).collect(Collectors.toSet()));
    List<String> names =
        problem.signals().stream()
            .filter(
                name ->
                    problem.modelled().contains(name)
                        || states.contains(problem.signals().indexOf(name)))
            .toList();
    Set<Integer> passive =
        IntStream.range(0, names.size())
            .filter(s -> !states.contains(problem.signals().indexOf(names.get(s))))
            .boxed()
            .collect(Collectors.toSet());
    names.stream()
        .filter(name -> widths.get(problem.signals().indexOf(name)) == 0)
        .findAny()
        .ifPresent(
            name -> {
              throw new InvalidInputException(
                  "nothing moves '" + name + "', so it can be neither kept nor minimised");
            });
    Recordings all = exploration.data();
    var data =
        new Recordings(
            names,
            all.inputs(),
            all.step(),
            all.runs().stream()
                .map(run -> new Run(run.signals().select(all.signals(), names), run.inputs()))
                .toList());
    List<Integer> held = exploration.held();
    return new HorizonFit(
        data,
        run -> held.get(run) > 0,
        problem.actuators().size(),
        BandTiming.horizon(problem, all.step()),
        delay,
        passive);
  }

  private List<Fitted> fitted(List<HorizonFit.Fit> fits) {
    return fits.stream()
        .map(
            fit ->
                new Fitted(
                    Taps.of(fit.twin(), problem.signals()), fit.twin(), List.of(fit.error())))
        .toList();
  }

  /** The signals that the problem needs predicted, and those that help to predict them. */
  private List<Integer> signals(DrivenLearner learner) {
    Set<Integer> wanted =
        problem.modelled().stream().map(problem.signals()::indexOf).collect(Collectors.toSet());
    return learner.needed(allSignals(), wanted);
  }

  private List<Integer> allSignals() {
    return IntStream.range(0, problem.signals().size()).boxed().toList();
  }

  private DrivenLearner learner(List<Row> rows) {
    return new DrivenLearner(exploration.data(), rows);
  }

  private List<Row> tracked() {
    return within(
        problem.track().stream().map(r -> Explorer.region(problem, start, r, BORDER)).toList());
  }

  private List<Row> visited() {
    List<Run> closedLoop = exploration.closedLoop();
    if (closedLoop.isEmpty()) {
      return local();
    }
    List<Spread> spreads = spreads(closedLoop);
    List<Band> box = new ArrayList<>();
    for (int s = 0; s < spreads.size(); s++) {
      Spread spread = spreads.get(s);
      double border = BORDER * spread.width();
      if (border > 0) {
        box.add(new Band(problem.signals().get(s), spread.min() - border, spread.max() + border));
      }
    }
    return within(box);
  }

  private List<Row> local() {
    ToDoubleFunction<Row> distance =
        row ->
            IntStream.range(0, start.size())
                .filter(s -> widths.get(s) > 0)
                .mapToDouble(
                    s ->
                        Math.abs(row.run().signals().get(row.index(), s) - start.get(s))
                            / widths.get(s))
                .sum();
    double[] distances = rows().mapToDouble(distance).sorted().toArray();
    double radius = distances[(int) (LOCAL * distances.length)];
    return rows().filter(row -> distance.applyAsDouble(row) <= radius).toList();
  }

  private List<Row> within(List<Band> box) {
    int[] columns = box.stream().mapToInt(problem::signalOf).toArray();
    return rows()
        .filter(
            row ->
                IntStream.range(0, columns.length)
                    .allMatch(
                        i ->
                            box.get(i).excess(row.run().signals().get(row.index() + 1, columns[i]))
                                == 0))
        .toList();
  }

  private Stream<Row> rows() {
    return exploration.data().runs().stream()
        .flatMap(run -> IntStream.range(0, run.samples() - 1).mapToObj(i -> new Row(run, i)));
  }

  private static List<Spread> spreads(List<Run> runs) {
    return Spread.ofColumns(runs.stream().map(Run::signals).toList());
  }
}
