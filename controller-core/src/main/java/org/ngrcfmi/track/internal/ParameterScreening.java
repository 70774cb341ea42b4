package org.ngrcfmi.track.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/**
 * Chooses which of a model's parameters trials change, and by how much, from its open-loop
 * responses.
 */
@SuppressWarnings("deprecation")
public final class ParameterScreening {
  /** The most parameters that are changed unasked. */
  public static final int MAX_PARAMETERS = 16;

  /** More candidates than this are first halved, by changing them in groups. */
  private static final int MAX_SINGLE = 4 * MAX_PARAMETERS;

  /** About twice the time in which the actuators move a signal across half of its range. */
  private static final int SAMPLES = 16;

  /** A change that moves a tracked signal by this share of its range makes another plant. */
  private static final double OVERWHELMING = 0.5;

  /**
   * Unless the plant only does the same this share of the time earlier or later, as with another
   * dead time or resonance.
   */
  private static final double RETIMING = 2 * Parameter.CHANGE;

  /** Such a change is halved until its effect is like that of an ordinary parameter. */
  private static final double ORDINARY = 0.15;

  private static final int MAX_HALVINGS = 6;

  /** A change that moves no signal of the goal by this share of its range is inert. */
  private static final double INERT = 1e-5;

  /**
   * How far a change moves the signals, and how far beyond a mere change of timing. Infinite if the
   * plant does not start.
   */
  private record Effect(double peak, double untimed) {}

  private final Testbed testbed;
  private final TrackingProblem problem;
  private final Plant.Conditions conditions;

  /**
   * The signals that count, each with its column and the size of a large motion. The tracked ones
   * come first.
   */
  private final Map<Integer, Double> spans = new LinkedHashMap<>();

  /**
   * Steps of each actuator, and a longer run in which all inputs move, for what acts slowly or
   * through a disturbance.
   */
  private final List<Drive> steps;

  private final List<Drive> all;
  private final Map<Drive, Series> nominal = new HashMap<>();

  public ParameterScreening(Testbed testbed, Plant.Conditions conditions, List<Double> start) {
    this.testbed = testbed;
    this.conditions = conditions;
    problem = testbed.problem();
    steps = StepProbe.drives(problem, conditions, SAMPLES);
    var random =
        new Drive(conditions, Excitation.inputs(problem, conditions.step(), 0, 5), problem.safe());
    all = Stream.concat(steps.stream(), Stream.of(random)).toList();
    List<Episode> runs = testbed.drive(all);
    IntStream.range(0, all.size()).forEach(i -> nominal.put(all.get(i), runs.get(i).rows()));
    double[] tracked = StepProbe.spans(problem, start);
    IntStream.range(0, tracked.length)
        .forEach(
            s ->
                spans.put(problem.signalOf(Explorer.regulated(problem, start).get(s)), tracked[s]));
    List<Spread> spreads = Spread.ofColumns(runs.stream().map(Episode::rows).toList());
    Stream.concat(problem.keep().stream(), problem.safe().stream())
        .map(problem::signalOf)
        .filter(column -> spreads.get(column).width() > 0)
        .forEach(column -> spans.putIfAbsent(column, spreads.get(column).width()));
  }

  /** The candidates that have most effect, the most influential first. */
  public List<Parameter> choose(List<Parameter> candidates) {
    Map<Parameter, Double> effects = new LinkedHashMap<>();
    for (Parameter candidate : shortList(candidates)) {
      double effect = effect(ends(candidate), all, spans.size()).peak;
      if (effect > INERT && Double.isFinite(effect)) {
        Parameter sized = effect > OVERWHELMING ? sized(candidate) : candidate;
        effects.put(
            sized, sized.equals(candidate) ? effect : effect(ends(sized), all, spans.size()).peak);
      }
    }
    return strongest(effects, MAX_PARAMETERS);
  }

  /** The strongest parameters lie in as many groups at most, so the other groups can go. */
  private List<Parameter> shortList(List<Parameter> candidates) {
    List<Parameter> left = candidates;
    // Sizes that differ keep the changes in a group from cancelling.
    var random = new Random(0);
    while (left.size() > MAX_SINGLE) {
      Map<List<Parameter>, Double> effects = new LinkedHashMap<>();
      int groups = 2 * MAX_PARAMETERS;
      for (int g = 0; g < groups; g++) {
        List<Parameter> group =
            left.subList(g * left.size() / groups, (g + 1) * left.size() / groups);
        Map<String, Double> values = new HashMap<>();
        group.forEach(
            p ->
                values.put(
                    p.name(),
                    p.at((random.nextBoolean() ? 1 : -1) * (1 - random.nextDouble() / 2))));
        effects.put(group, effect(List.of(values), all, spans.size()).peak);
      }
      effects.values().removeIf(effect -> effect <= INERT);
      left = strongest(effects, MAX_PARAMETERS).stream().flatMap(List::stream).toList();
    }
    return left;
  }

  /**
   * An effect that does not shrink with the change is no matter of its size, and so no reason to
   * try less.
   */
  private Parameter sized(Parameter whole) {
    Effect effect =
        effect(
            ends(whole),
            steps,
            problem.bandsAlone() ? problem.keep().size() : problem.track().size());
    if (effect.untimed <= OVERWHELMING) {
      return whole;
    }
    Parameter parameter = whole;
    for (int i = 0; i < MAX_HALVINGS && effect.peak > ORDINARY; i++) {
      parameter = parameter.scaled(0.5);
      effect =
          effect(
              ends(parameter),
              steps,
              problem.bandsAlone() ? problem.keep().size() : problem.track().size());
    }
    return effect.peak > OVERWHELMING ? whole : parameter;
  }

  private static List<Map<String, Double>> ends(Parameter parameter) {
    return List.of(
        Map.of(parameter.name(), parameter.low()), Map.of(parameter.name(), parameter.high()));
  }

  /**
   * The largest effect of some changes in some runs, on the first {@code signals} of those that
   * count.
   */
  private Effect effect(List<Map<String, Double>> changes, List<Drive> drives, int signals) {
    List<Episode> runs =
        testbed.drive(
            changes.stream()
                .flatMap(
                    values ->
                        drives.stream()
                            .map(
                                drive ->
                                    new Drive(
                                        conditions.with(values), drive.inputs(), drive.fence())))
                .toList());
    var largest = new Effect(0, 0);
    for (int i = 0; i < runs.size(); i++) {
      Series changed = runs.get(i).rows();
      Series usual = requireNonNull(nominal.get(drives.get(i % drives.size())));
      if (changed.rows() < Math.min(2, usual.rows())) {
        return new Effect(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
      }
      for (Map.Entry<Integer, Double> signal : spans.entrySet().stream().limit(signals).toList()) {
        Effect one =
            effect(
                usual.column(signal.getKey()), changed.column(signal.getKey()), signal.getValue());
        largest =
            new Effect(Math.max(largest.peak, one.peak), Math.max(largest.untimed, one.untimed));
      }
    }
    return largest;
  }

  private static Effect effect(double[] usual, double[] changed, double span) {
    double peak = 0;
    double untimed = 0;
    // Beyond the range, a response says nothing of the plant in service.
    for (int row = 0;
        row < Math.min(changed.length, usual.length) && Math.abs(usual[row] - usual[0]) <= span;
        row++) {
      int slack = (int) Math.ceil(RETIMING * row);
      DoubleSummaryStatistics near =
          Arrays.stream(usual, row - slack, Math.min(usual.length, row + slack + 1))
              .summaryStatistics();
      peak = Math.max(peak, Math.abs(changed[row] - usual[row]));
      untimed =
          Math.max(untimed, Math.max(changed[row] - near.getMax(), near.getMin() - changed[row]));
    }
    return new Effect(peak / span, untimed / span);
  }

  private static <T> List<T> strongest(Map<T, Double> effects, int count) {
    return effects.entrySet().stream()
        .sorted(Map.Entry.<T, Double>comparingByValue().reversed())
        .limit(count)
        .map(Map.Entry::getKey)
        .toList();
  }
}
