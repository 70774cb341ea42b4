package org.ngrcfmi.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.plan.Candidate.Verdict;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** Predicts and judges the transitions that leave one initial orbit. */
final class Candidates {

  private final Twin twin;
  private final Goal goal;
  private final Target target;
  private final InitialOrbit orbit;
  private final int forcedSteps;
  private final List<Integer> switchRows;
  private final int scheduleSteps;
  private final int steps;

  /** Transitions run free, or else fade from the orbit to the set point in {@code forcedSteps}. */
  Candidates(Twin twin, Goal goal, Target target, InitialOrbit orbit, int forcedSteps) {
    this.twin = twin;
    this.goal = goal;
    this.target = target;
    this.orbit = orbit;
    this.forcedSteps = forcedSteps;
    switchRows = orbit.switchRows(goal.search().candidates());
    scheduleSteps = (int) Math.ceil(goal.schedule().end() / twin.step());
    steps = scheduleSteps + goal.search().horizon() + goal.margin();
  }

  List<Candidate> judgeAll(int orbitNumber) {
    return IntStream.range(0, switchRows.size())
        .parallel()
        .mapToObj(index -> judge(orbitNumber, index))
        .toList();
  }

  /** The route of a candidate that arrives. */
  Route route(int index) {
    Transition transition = predict(index).orElseThrow();
    int settled = (int) Math.round(transition.settling().seconds() / twin.step()) + 1;
    int holdRow = orbit.lead() + Math.max(scheduleSteps, settled);
    return Loops.close(
        transition.states(), orbit.cycle(), orbit.lead(), holdRow, target.attractor());
  }

  private Candidate judge(int orbitNumber, int index) {
    double delay = (switchRows.get(index) - switchRows.get(0)) * twin.step();
    Optional<Transition> predicted = predict(index);
    if (predicted.isEmpty()) {
      return new Candidate(orbitNumber, delay, Verdict.DIVERGED, List.of());
    }
    Transition transition = predicted.get();
    List<Objective> objectives = goal.objectives();
    List<Double> measures = objectives.stream().map(o -> o.measure(transition)).toList();
    boolean met =
        IntStream.range(0, measures.size())
            .allMatch(i -> measures.get(i) <= objectives.get(i).limit());
    Verdict ifArrived = met ? Verdict.ACCEPTED : Verdict.REJECTED;
    return new Candidate(
        orbitNumber, delay, transition.settling().arrived() ? ifArrived : Verdict.MISSED, measures);
  }

  private Optional<Transition> predict(int index) {
    Series before = orbit.upTo(switchRows.get(index));
    boolean forced = forcedSteps > 0;
    if (forced && orbit.cycle() == 1) {
      return Optional.of(
          transition(fadeToSetPoint(Series.repeat(before.rows() + steps, before.tail(1).row(0)))));
    }
    Schedule schedule = forced ? Schedule.constant(goal.schedule().first()) : goal.schedule();
    return new FreeRuns(twin, goal)
        .extend(before, schedule, steps)
        .map(run -> forced ? fadeToSetPoint(run) : run)
        .map(this::transition);
  }

  private Series fadeToSetPoint(Series run) {
    double[] setPoint = target.runs().get(0).row(0);
    double length = Math.max(forcedSteps, scheduleSteps);
    var states = new Series.Builder(run.columns(), run.rows());
    for (int row = 0; row < run.rows(); row++) {
      states.add(Loops.fade(run.row(row), setPoint, Math.max(0, row - orbit.lead()) / length));
    }
    return states.build();
  }

  private Transition transition(Series run) {
    Series after = run.slice(orbit.lead(), run.rows());
    var settling = Settling.of(after, twin.step(), target.attractor(), goal.search().tolerance());
    return new Transition(twin.signals(), twin.step(), run, orbit.lead(), settling);
  }
}
