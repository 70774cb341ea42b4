package org.ngrcfmi.track.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.Tuning;
import org.ngrcfmi.control.internal.model.DrivenModel;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Fitted;
import org.ngrcfmi.learn.internal.driven.DrivenFit.Row;
import org.ngrcfmi.learn.internal.driven.DrivenLearner;
import org.ngrcfmi.learn.internal.driven.Taps;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * Fits the twins that compete for a plant. They differ in their signals, their taps, and the region
 * whose rows they learn from: the best twin for control is the one that is right where the loop
 * goes.
 */
public final class TwinMaker {
  /** The share of the rows, nearest to the start first, that a local twin learns from. */
  private static final double LOCAL = 0.3;

  /** How far beyond a region rows still count, as a share of its width. */
  private static final double BORDER = 0.15;

  private static final int AHEAD = 8;

  private final TrackingProblem problem;
  private final double step;
  private final int delay;
  private final List<Double> start;
  private final List<Run> runs;
  private final List<Run> closedLoop = new ArrayList<>();
  private final List<Double> widths;

  /** {@code delay} is the seconds before the plant answers. */
  public TwinMaker(
      TrackingProblem problem, double step, double delay, List<Double> start, List<Run> explored) {
    this.problem = problem;
    this.step = step;
    this.delay = (int) Math.min(DrivenLearner.MAX_STATE / 2.0, Math.ceil(delay / step));
    this.start = start;
    runs = new ArrayList<>(explored);
    widths = spreads(runs).stream().map(Spread::width).toList();
  }

  public int samples() {
    return runs.stream().mapToInt(Run::samples).sum();
  }

  /** The factor by which the plant's fastest divergence near its start grows in a sample. */
  public double divergence() {
    return learner(local()).linear(new Taps(allSignals(), 1, 1)).stream()
        .map(fit -> new DrivenModel(fit.twin()))
        .flatMap(model -> model.stateSpace().cols(0, model.size).eig().getEigenvalues().stream())
        .mapToDouble(root -> root.getMagnitude())
        .max()
        .orElse(1);
  }

  TrackingDesign design(Fitted fit, Tuning tuning) {
    return new TrackingDesign(problem, fit.twin(), tuning, start, widths);
  }

  /** Adds a closed-loop run. The end of one that failed does not widen the region of use. */
  void add(Episode episode) {
    Run run = episode.recorded(problem);
    int sound = episode.failure() == null ? run.samples() : 2 * run.samples() / 3;
    if (sound > 2) {
      runs.add(run);
      closedLoop.add(new Run(run.signals().slice(0, sound), run.inputs().slice(0, sound)));
    }
  }

  /**
   * How far a twin strays from the tracked signals of the closed-loop runs in a few samples, as a
   * root mean square in ranges. Unlike {@link Fitted#error}, this compares twins of any region.
   */
  double stray(Taps taps, DrivenTwin twin) {
    var model = new DrivenModel(twin);
    double squares = 0;
    int count = 0;
    for (Run run : closedLoop) {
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
    List<DrivenLearner> regions =
        Stream.of(tracked(), closedLoop.isEmpty() ? local() : visited())
            .map(this::learner)
            .toList();
    return signalSets(regions.get(closedLoop.isEmpty() ? 0 : 1)).stream()
        .flatMap(signals -> regions.stream().map(learner -> Map.entry(signals, learner)))
        .toList()
        .parallelStream()
        .flatMap(
            job ->
                job.getValue().taps(job.getKey(), delay).stream()
                    .flatMap(taps -> job.getValue().fit(taps).stream()))
        .toList();
  }

  /** Twins of one structure, from all the rows so far. */
  List<Fitted> refit(Taps taps) {
    return Stream.of(visited(), tracked())
        .parallel()
        .flatMap(region -> learner(region).fit(taps).stream())
        .toList();
  }

  /**
   * All that help, and the sensors alone, which spares the filter the signals that it cannot see.
   */
  private List<List<Integer>> signalSets(DrivenLearner learner) {
    Set<Integer> wanted =
        Stream.of(problem.track(), problem.keep())
            .flatMap(List::stream)
            .map(problem::signalOf)
            .collect(Collectors.toSet());
    List<Integer> sensed =
        allSignals().stream()
            .filter(
                s ->
                    wanted.contains(s)
                        || problem.sensors().stream()
                            .anyMatch(k -> k.signal().equals(problem.signals().get(s))))
            .toList();
    return Stream.of(allSignals(), sensed)
        .distinct()
        .map(signals -> learner.needed(signals, wanted))
        .distinct()
        .toList();
  }

  private List<Integer> allSignals() {
    return IntStream.range(0, problem.signals().size()).boxed().toList();
  }

  private DrivenLearner learner(List<Row> rows) {
    List<String> inputs = problem.inputs().stream().map(Band::name).toList();
    return new DrivenLearner(new Recordings(problem.signals(), inputs, step, runs), rows);
  }

  private List<Row> tracked() {
    return within(
        problem.track().stream().map(r -> Explorer.region(problem, start, r, BORDER)).toList());
  }

  private List<Row> visited() {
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
    return runs.stream()
        .flatMap(run -> IntStream.range(0, run.samples() - 1).mapToObj(i -> new Row(run, i)));
  }

  private static List<Spread> spreads(List<Run> runs) {
    return Spread.ofColumns(runs.stream().map(Run::signals).toList());
  }
}
