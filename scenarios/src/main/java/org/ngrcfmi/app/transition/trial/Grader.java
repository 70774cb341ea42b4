package org.ngrcfmi.app.transition.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.app.transition.trial.Legs.Leg;
import org.ngrcfmi.app.transition.trial.TrialResult.Verdict;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.export.ControllerFmu;
import org.ngrcfmi.measure.ControlNoise;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Transition;

/** Judges trials by the plant's true signals against the plant's true target. */
final class Grader {
  private record Recorded(Series states, Series references, Series commands, Series phases) {}

  private final TrialSetup setup;
  private final @Nullable TrialMeasure measure;
  private final Legs legs;
  private final List<String> signals;
  private final double step;

  Grader(TrialSetup setup, @Nullable TrialMeasure measure) {
    this.setup = setup;
    this.measure = measure;
    legs = new Legs(setup);
    signals = setup.plant().settings().signals();
    step = setup.plant().settings().step();
  }

  TrialResult grade(int trial, Trace trace, TrialLoop.Ending ending) {
    var rows =
        new Recorded(
            trace.states.build(),
            trace.references.build(),
            trace.commands.build(),
            trace.phases.build());
    List<TrialResult> graded = new ArrayList<>();
    List<TrialResult.Request> requests = new ArrayList<>();
    boolean goesOn = true;
    for (int number = 0; goesOn; number++) {
      Leg leg = legs.get(trial, number);
      goesOn = rows.states.rows() > leg.end();
      TrialResult result = grade(trial, rows, leg, goesOn ? null : ending.failure());
      graded.add(result);
      if (leg.request() != null) {
        requests.add(request(leg.request(), leg.begin(), result));
      }
    }
    TrialResult worst =
        Collections.max(
            graded,
            Comparator.comparing(TrialResult::verdict)
                .thenComparingDouble(r -> r.figures() == null ? 0 : r.figures().settlingTime()));
    return new TrialResult(
        trial,
        worst.verdict(),
        worst.enabledAt(),
        worst.switchedAt(),
        worst.faulted(),
        worst.failure(),
        worst.figures(),
        requests.isEmpty() ? null : requests);
  }

  private TrialResult grade(int trial, Recorded rows, Leg leg, @Nullable String failure) {
    int end = Math.min(rows.states.rows(), leg.end());
    int switchRow =
        setup.controller() == null ? leg.begin() : switchRow(rows.phases.flat(), leg.begin(), end);
    boolean switched = switchRow >= 0 && switchRow < end;
    Verdict verdict = failure != null ? Verdict.FAILED : Verdict.MISSED;
    TrialResult.Figures figures = null;
    // A switch so late that half of the leg is gone cannot show that the target is held.
    if (failure == null && switched && end - switchRow > setup.gradedSteps() / 2) {
      Transition transition = transition(rows, leg, switchRow, end);
      figures = figures(rows, transition, leg.begin());
      if (transition.settling().arrived()) {
        verdict = figures.met() ? Verdict.FAST : Verdict.SLOW;
      }
    }
    return new TrialResult(
        trial,
        verdict,
        leg.begin() * step,
        switched ? switchRow * step : null,
        Arrays.stream(rows.phases.flat()).anyMatch(phase -> phase == ControllerFmu.PHASE_FAULT),
        failure,
        figures,
        null);
  }

  /** Where the plant first feels a phase past synchronising, or -1. */
  private int switchRow(double[] phases, int begin, int end) {
    for (int row = begin + 1; row < end; row++) {
      if (phases[row] >= ControllerFmu.PHASE_TRANSITION
          && phases[row] != ControllerFmu.PHASE_FAULT) {
        return row - setup.phaseLag();
      }
    }
    return -1;
  }

  private TrialResult.Request request(Sequences.Destination asked, int begin, TrialResult result) {
    TrialResult.Figures figures = result.figures();
    return new TrialResult.Request(
        asked.value(),
        asked.regime(),
        asked.chaotic(),
        result.verdict(),
        begin * step,
        result.switchedAt(),
        figures == null || result.verdict() == Verdict.MISSED ? null : figures.settlingTime());
  }

  /** The short runs of a chaotic request leave gaps in its attractor, which count like noise. */
  private Transition transition(Recorded rows, Leg leg, int switchRow, int legEnd) {
    int end =
        leg.request() != null ? legEnd : Math.min(legEnd, switchRow + setup.gradedSteps() + 1);
    Series states = rows.states.slice(0, end);
    boolean blurred =
        (setup.controller() != null && setup.controller().noisy())
            || (leg.request() != null && leg.request().chaotic());
    Settling settling = leg.arrival().of(states.slice(switchRow, end), step, blurred);
    return new Transition(signals, step, states, switchRow, settling);
  }

  private TrialResult.Figures figures(Recorded trace, Transition transition, int enabled) {
    List<Objective> objectives = setup.goal().objectives();
    List<Double> measures = objectives.stream().map(o -> o.measure(transition)).toList();
    TrialSetup.Controller controller = setup.controller();
    Series reference =
        trace.references.slice(0, controller == null ? 0 : transition.states().rows());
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
      Recorded trace, Transition transition, int enabled, List<Actuator> actuators) {
    int from = transition.switchRow();
    int end = transition.states().rows();
    String observed = setup.goal().observe();
    double[] actual = transition.signal(observed, 0);
    double[] wanted = trace.references.slice(from, end).column(signals.indexOf(observed));
    double squaredError = 0;
    for (int row = 0; row < actual.length; row++) {
      squaredError += (actual[row] - wanted[row]) * (actual[row] - wanted[row]);
    }
    Series commands = trace.commands.slice(Math.min(enabled, from), end);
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
