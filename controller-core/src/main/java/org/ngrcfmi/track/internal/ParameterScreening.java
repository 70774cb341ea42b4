package org.ngrcfmi.track.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Parameter;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/** Chooses which of a model's parameters trials change, and by how much, from step responses. */
@SuppressWarnings("deprecation")
public final class ParameterScreening {
  /** The most parameters that are changed unasked. */
  public static final int MAX_PARAMETERS = 16;

  /** About twice the time in which the actuators move a signal across half of its range. */
  private static final int SAMPLES = 16;

  /** A change that moves a tracked signal by this share of its range makes another plant. */
  private static final double OVERWHELMING = 0.5;

  /** Such a change is halved until its effect is like that of an ordinary parameter. */
  private static final double ORDINARY = 0.15;

  private static final int MAX_HALVINGS = 6;

  private final Testbed testbed;
  private final TrackingProblem problem;
  private final Plant.Conditions conditions;
  private final double[] spans;
  private final List<Episode> nominal;

  public ParameterScreening(Testbed testbed, Plant.Conditions conditions, List<Double> start) {
    this.testbed = testbed;
    this.conditions = conditions;
    problem = testbed.problem();
    spans = StepProbe.spans(problem, start);
    nominal = testbed.drive(StepProbe.drives(problem, conditions, SAMPLES));
  }

  /** The most influential of the candidates, in their own order. */
  public List<Parameter> choose(List<Parameter> candidates) {
    Map<Parameter, Double> effects = new LinkedHashMap<>();
    for (Parameter candidate : candidates) {
      Parameter parameter = candidate;
      double effect = effect(parameter);
      double allowed = effect > OVERWHELMING ? ORDINARY : OVERWHELMING;
      for (int i = 0; i < MAX_HALVINGS && effect > allowed; i++) {
        parameter = parameter.scaled(0.5);
        effect = effect(parameter);
      }
      if (effect < Double.POSITIVE_INFINITY) {
        effects.put(parameter, effect);
      }
    }
    Set<Parameter> strongest =
        effects.entrySet().stream()
            .sorted(Map.Entry.<Parameter, Double>comparingByValue().reversed())
            .limit(MAX_PARAMETERS)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    return effects.keySet().stream().filter(strongest::contains).toList();
  }

  /** Infinite if the plant does not start with the change. */
  private double effect(Parameter parameter) {
    List<Episode> runs =
        testbed.drive(
            Stream.of(parameter.low(), parameter.high())
                .map(value -> conditions.with(Map.of(parameter.name(), value)))
                .flatMap(changed -> StepProbe.drives(problem, changed, SAMPLES).stream())
                .toList());
    double effect = 0;
    for (int i = 0; i < runs.size(); i++) {
      Series changed = runs.get(i).rows();
      Series usual = nominal.get(i % nominal.size()).rows();
      if (changed.rows() < Math.min(2, usual.rows())) {
        return Double.POSITIVE_INFINITY;
      }
      for (int s = 0; s < spans.length; s++) {
        int column = problem.signalOf(problem.track().get(s));
        // Beyond the range, a response says nothing of the plant in service.
        for (int row = 0; row < Math.min(changed.rows(), usual.rows()); row++) {
          if (Math.abs(usual.get(row, column) - usual.get(0, column)) > spans[s]) {
            break;
          }
          effect =
              Math.max(
                  effect, Math.abs(changed.get(row, column) - usual.get(row, column)) / spans[s]);
        }
      }
    }
    return effect;
  }
}
