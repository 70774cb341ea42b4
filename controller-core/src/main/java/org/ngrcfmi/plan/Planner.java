package org.ngrcfmi.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.plan.Candidate.Verdict;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** Finds the twin's initial orbits and its target, and chooses a route from each orbit. */
final class Planner {
  private static final int MAX_SCHEDULE_STEPS = 200_000;
  private static final int TARGET_RUNS = 12;
  private static final int TARGET_STEPS = 15_000;
  private static final int TARGET_TAIL = 5000;
  private static final int NEIGHBOURS = 4;

  /**
   * The way to a set point is the twin's own, or else ever slower ones until the actuators suffice.
   */
  private static final List<Integer> FORCED_STEPS = List.of(0, 50, 100, 200, 400);

  private Planner() {}

  static Plan plan(Twin twin, Goal asked, Predicate<Route> feasible) {
    if (asked.schedule().end() / twin.step() > MAX_SCHEDULE_STEPS) {
      throw new InvalidInputException("a goal's schedule may last 200,000 steps at most");
    }
    List<InitialOrbit> orbits = InitialOrbit.find(twin, asked);
    if (orbits.isEmpty()) {
      throw diverges(twin, "initial value", asked.schedule().first());
    }
    RegimeRange range = asked.range();
    if (range != null) {
      return entries(twin, asked, range, orbits);
    }
    Target target = target(twin, asked, orbits);
    Goal goal =
        asked.withObjectives(asked.objectives().stream().map(o -> o.forTarget(target)).toList());
    List<Candidate> tried = new ArrayList<>();
    List<Route> routes = new ArrayList<>();
    for (int number = 0; number < orbits.size(); number++) {
      List<Candidate> judged = List.of();
      Optional<Route> route = Optional.empty();
      for (int steps : goal.setPoint() == null ? List.of(0) : FORCED_STEPS) {
        // A slower way cannot mend what was too slow already.
        if (route.isEmpty() && (steps <= FORCED_STEPS.get(1) || wasBeyondLimits(judged))) {
          var candidates = new Candidates(twin, goal, target, orbits.get(number), steps);
          List<Candidate> own = new ArrayList<>(candidates.judgeAll(number));
          route = choose(candidates, own, feasible);
          judged =
              route.isPresent() || wasBeyondLimits(own) || !wasBeyondLimits(judged) ? own : judged;
        }
      }
      route.ifPresent(routes::add);
      tried.addAll(judged);
    }
    if (routes.isEmpty()) {
      throw new GoalNotMetException(Advice.noCandidate(goal, tried));
    }
    int signals = twin.signals().size();
    return new Plan(
        twin.signals(),
        twin.parameter(),
        twin.step(),
        Plan.fingerprint(twin),
        goal,
        target.behaviour().regime(),
        target.behaviour().period(),
        IntStream.range(0, signals).mapToObj(target.attractor()::scale).toList(),
        tried,
        routes);
  }

  /**
   * A plan of no transitions, with a route on each orbit by which the controller finds its plant.
   */
  private static Plan entries(Twin twin, Goal goal, RegimeRange range, List<InitialOrbit> orbits) {
    int observed = Names.indexOf("signal", goal.observe(), twin.signals());
    Target own =
        Target.of(List.of(orbits.get(0).states()), observed, twin.coverage().signals())
            .orElseThrow();
    return new Plan(
        twin.signals(),
        twin.parameter(),
        twin.step(),
        Plan.fingerprint(twin),
        goal,
        own.behaviour().regime(),
        own.behaviour().period(),
        IntStream.range(0, twin.signals().size())
            .mapToObj(s -> Math.max(own.attractor().scale(s), range.signals().get(s).deviation()))
            .toList(),
        List.of(),
        orbits.stream()
            .map(o -> new Route(o.cycle(), o.lead(), o.lead(), o.lead(), o.upTo(o.lead())))
            .toList());
  }

  private static boolean wasBeyondLimits(List<Candidate> judged) {
    return judged.stream().anyMatch(candidate -> candidate.verdict() == Verdict.BEYOND_LIMITS);
  }

  /** Where long runs of the twin end up, switched at moments spread over each initial orbit. */
  private static Target target(Twin twin, Goal goal, List<InitialOrbit> orbits) {
    int observed = Names.indexOf("signal", goal.observe(), twin.signals());
    if (goal.setPoint() != null) {
      return Target.at(goal.setPoint(), observed, twin.coverage().signals());
    }
    Schedule schedule = goal.schedule();
    int steps = (int) (schedule.end() / twin.step()) + TARGET_STEPS;
    var runs = new FreeRuns(twin, goal);
    List<Series> tails =
        IntStream.range(0, TARGET_RUNS)
            .parallel()
            .mapToObj(
                i -> {
                  InitialOrbit orbit = orbits.get(i % orbits.size());
                  Series before = orbit.upTo(orbit.lead() + i * orbit.cycle() / TARGET_RUNS);
                  return runs.extend(before, schedule, steps);
                })
            .flatMap(Optional::stream)
            .map(run -> run.tail(TARGET_TAIL))
            .toList();
    return Target.of(tails, observed, twin.coverage().signals())
        .orElseThrow(() -> diverges(twin, "target", schedule.last()));
  }

  /**
   * Takes the best accepted candidate that is feasible, and marks in {@code judged} what it did.
   */
  private static Optional<Route> choose(
      Candidates candidates, List<Candidate> judged, Predicate<Route> feasible) {
    for (int index : ranking(judged)) {
      Route route = candidates.route(index);
      boolean fits = feasible.test(route);
      judged.set(index, judged.get(index).with(fits ? Verdict.CHOSEN : Verdict.BEYOND_LIMITS));
      if (fits) {
        return Optional.of(route);
      }
    }
    return Optional.empty();
  }

  /**
   * The accepted candidates, best first. Neither the plant's timing nor the twin is exact, so each
   * counts as badly as the worst of its neighbours in time; the nearer neighbours break ties.
   */
  private static List<Integer> ranking(List<Candidate> judged) {
    return IntStream.range(0, judged.size())
        .filter(i -> judged.get(i).verdict() == Verdict.ACCEPTED)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingDouble(i -> worst(judged, i, NEIGHBOURS))
                .thenComparingDouble(i -> worst(judged, i, 1))
                .thenComparingDouble(i -> score(judged, i)))
        .toList();
  }

  private static double worst(List<Candidate> judged, int index, int radius) {
    return IntStream.rangeClosed(index - radius, index + radius)
        .mapToDouble(i -> score(judged, i))
        .max()
        .orElseThrow();
  }

  private static double score(List<Candidate> judged, int index) {
    return index >= 0 && index < judged.size() && judged.get(index).verdict() == Verdict.ACCEPTED
        ? judged.get(index).measures().get(0)
        : Double.POSITIVE_INFINITY;
  }

  private static GoalNotMetException diverges(Twin twin, String where, double value) {
    return new GoalNotMetException(
        ("the twin diverges at the %s %s = %s. Either the plant collapses there too, or the twin"
                + " cannot reach that far. Choose a value nearer to the training range, add"
                + " training values near it, or change the twin's order or ridge penalty.")
            .formatted(where, twin.parameter(), Numbers.plain(value)));
  }
}
