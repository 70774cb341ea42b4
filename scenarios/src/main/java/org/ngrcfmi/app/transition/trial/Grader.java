package org.ngrcfmi.app.transition.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.transition.trial.TrialResult.Verdict;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.ControlNoise;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.plan.Arrival;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Transition;

/** Judges trials by the plant's true signals against the plant's true target. */
final class Grader {
  private final TrialSetup setup;
  private final @Nullable TrialMeasure measure;
  private final Arrival arrival;
  private final List<String> signals;
  private final double step;

  Grader(TrialSetup setup, @Nullable TrialMeasure measure) {
    this.setup = setup;
    this.measure = measure;
    arrival = setup.arrival();
    signals = setup.plant().settings().signals();
    step = setup.plant().settings().step();
  }

  TrialResult grade(int trial, Trace trace, TrialLoop.Ending ending) {
    int switchRow =
        setup.controller() == null ? ending.warmUp() : trace.switchedRow - setup.phaseLag();
    boolean switched = switchRow >= 0 && switchRow < trace.states.rows();
    Verdict verdict = ending.failure() != null ? Verdict.FAILED : Verdict.MISSED;
    TrialResult.Figures figures = null;
    // A switch so late that half of the trial is gone cannot show that the target is held.
    if (ending.failure() == null
        && switched
        && trace.states.rows() - switchRow > setup.gradedSteps() / 2) {
      Transition transition = transition(trace, switchRow);
      figures = figures(trace, transition, ending.warmUp());
      if (transition.settling().arrived()) {
        verdict = figures.met() ? Verdict.FAST : Verdict.SLOW;
      }
    }
    return new TrialResult(
        trial,
        verdict,
        ending.warmUp() * step,
        switched ? switchRow * step : null,
        trace.faulted,
        ending.failure(),
        figures);
  }

  private Transition transition(Trace trace, int switchRow) {
    int end = Math.min(trace.states.rows(), switchRow + setup.gradedSteps() + 1);
    Series states = trace.states.build().slice(0, end);
    Series after = states.slice(switchRow, end);
    Settling settling =
        arrival.of(after, step, setup.controller() != null && setup.controller().noisy());
    return new Transition(signals, step, states, switchRow, settling);
  }

  private TrialResult.Figures figures(Trace trace, Transition transition, int enabled) {
    List<Objective> objectives = setup.goal().objectives();
    List<Double> measures = objectives.stream().map(o -> o.measure(transition)).toList();
    TrialSetup.Controller controller = setup.controller();
    Series reference =
        trace.references.build().slice(0, controller == null ? 0 : transition.states().rows());
    return new TrialResult.Figures(
        transition.settling().seconds(),
        transition.settling().holdDistance(),
        measures,
        IntStream.range(0, measures.size())
            .allMatch(i -> measures.get(i) <= objectives.get(i).limit()),
        controller == null ? null : tracking(trace, transition, enabled, controller.actuators()),
        measure == null ? List.of() : measure.of(transition, reference));
  }

  private TrialResult.Tracking tracking(
      Trace trace, Transition transition, int enabled, List<Actuator> actuators) {
    int from = transition.switchRow();
    int end = transition.states().rows();
    String observed = setup.goal().observe();
    double[] actual = transition.signal(observed, 0);
    double[] wanted = trace.references.build().slice(from, end).column(signals.indexOf(observed));
    double squaredError = 0;
    for (int row = 0; row < actual.length; row++) {
      squaredError += (actual[row] - wanted[row]) * (actual[row] - wanted[row]);
    }
    Series commands = trace.commands.build().slice(Math.min(enabled, from), end);
    List<Double> effort = new ArrayList<>();
    List<Double> peak = new ArrayList<>();
    for (int j = 0; j < actuators.size(); j++) {
      double neutral = actuators.get(j).neutral();
      double squares = 0;
      double largest = 0;
      for (double command : commands.column(j)) {
        squares += (command - neutral) * (command - neutral);
        largest = Math.max(largest, Math.abs(command - neutral));
      }
      effort.add(Math.sqrt(squares / commands.rows()));
      peak.add(largest);
    }
    return new TrialResult.Tracking(
        Math.sqrt(squaredError / actual.length), ControlNoise.scnr(wanted, actual), effort, peak);
  }
}
