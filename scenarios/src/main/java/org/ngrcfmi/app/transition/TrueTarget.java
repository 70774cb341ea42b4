package org.ngrcfmi.app.transition;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.app.scenario.Range;
import org.ngrcfmi.app.source.Progress;
import org.ngrcfmi.app.transition.trial.Draws;
import org.ngrcfmi.app.transition.trial.PlantRun;
import org.ngrcfmi.app.transition.trial.TransitionPlant;
import org.ngrcfmi.app.transition.trial.TrialRunner;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.plan.Target;
import org.ngrcfmi.twin.Schedule;

/**
 * Finds what the plant itself does at the target, from long runs without control. It serves only to
 * grade trials: neither the twin nor the controller ever sees it.
 *
 * @param switchable whether the parameter can change during a run
 */
record TrueTarget(
    TransitionPlant plant,
    Goal goal,
    Map<String, Range> startRanges,
    boolean switchable,
    int seed) {
  static final int RUNS = 12;
  private static final int DIRECT_RUNS = 2;
  private static final Range WARM_UP = new Range(2000, 4000);
  private static final int RAMP_STEPS = 2000;
  private static final int SETTLING_STEPS = 10_000;
  private static final int TAIL = 5000;

  Target find(TrialRunner runner, List<Spread> usual, Progress progress) {
    if (goal.setPoint() != null) {
      return Target.at(goal.setPoint(), observed(), usual);
    }
    progress.begin("Running the plant at the target", RUNS);
    return at(goal.schedule().last(), List.of(), runner, usual, progress);
  }

  /** Runs come by way of the {@code detours}, if there are any, and so find orbits that coexist. */
  Target at(
      double value,
      List<Double> detours,
      TrialRunner runner,
      List<Spread> usual,
      Progress progress) {
    List<Series> tails = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    runner.run(
        plant,
        IntStream.range(0, RUNS).mapToObj(i -> run(i, value, detours)).toList(),
        result -> {
          if (result.failure() == null) {
            tails.add(result.signals());
          } else {
            failures.add(result.failure());
          }
          progress.advance();
        });
    return Target.of(tails, observed(), usual)
        .orElseThrow(
            () ->
                new GoalNotMetException(
                    ("the plant fails in all %s runs at %s = %s, although the twin does not, so"
                            + " there is no target to arrive at. Choose a target nearer to the"
                            + " training values. The first failure:\n%s")
                        .formatted(
                            RUNS,
                            plant.settings().parameter(),
                            Numbers.plain(value),
                            failures.get(0))));
  }

  private int observed() {
    return plant.settings().signals().indexOf(goal.observe());
  }

  /** Every other run moves slowly, which finds a target that a jump would miss. */
  private PlantRun run(int index, double to, List<Double> detours) {
    var draws = new Draws(seed, Draws.Purpose.TARGET, index);
    double step = plant.settings().step();
    int warmUp = draws.whole(WARM_UP);
    int moved = warmUp + (index % 2) * RAMP_STEPS;
    List<Schedule.Point> points = new ArrayList<>();
    double before = switchable ? goal.schedule().first() : to;
    if (switchable && !detours.isEmpty() && index >= DIRECT_RUNS) {
      points.add(new Schedule.Point(0, before));
      before = detours.get(index * detours.size() / RUNS);
      points.add(new Schedule.Point(warmUp * step / 4, before));
    }
    points.add(new Schedule.Point(warmUp * step, before));
    points.add(new Schedule.Point(moved * step, to));
    return new PlantRun(
        draws.within(startRanges),
        Map.of(plant.settings().parameter(), new Schedule(points)),
        moved + SETTLING_STEPS + TAIL,
        moved + SETTLING_STEPS + 1);
  }
}
