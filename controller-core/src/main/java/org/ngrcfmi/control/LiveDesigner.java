package org.ngrcfmi.control;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.internal.law.LiveCommands;
import org.ngrcfmi.control.internal.model.Effects;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.control.internal.reference.LiveTables;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.plan.Goal;
import org.ngrcfmi.plan.Objective;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.plan.Route;
import org.ngrcfmi.regime.Regime;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Twin;

/** Sizes the live reference of a goal with a range: its work, its lookahead and its candidates. */
final class LiveDesigner {
  /** Operations in a sample. That is about a tenth of a millisecond on a desktop processor. */
  private static final int BUDGET = 200_000;

  /**
   * Even a large twin takes this many steps in a sample, or it would not get ahead of the plant.
   */
  private static final int LEAST_STEPS = 16;

  /** Samples in which candidates are compared before the first of them can switch. */
  private static final int COMPARING = 60;

  /** A divergence is seen in time for this many choices. */
  private static final int CHOICES_AHEAD = 4;

  /** Finding a chaotic target takes the twin about this many times the samples that trace it. */
  private static final int SEEKING_ORBITS = 15;

  /** Measuring distances can multiply the work of a run by this. */
  private static final double PROBING = 2;

  /** The twin keeps to this share of the goal's tolerance, and leaves the rest to the tracking. */
  private static final double TOLERANCE_SHARE = 0.5;

  /** The same for the time limit. */
  private static final double TIME_SHARE = 0.8;

  /** The samples of a forced transition, if the time limit allows that many. */
  private static final int FADE = 100;

  /** Without a force on each signal only small gaps can be forced, so more moments are tried. */
  private static final int PATIENCE_WITHOUT_FORCES = 8;

  /**
   * The twin diverges this many ranges beyond what it knows: half way to the supervisor's limit.
   */
  private static final double KNOWN_MARGIN = 0.25;

  /** As in grading, a signal that hardly moves counts in this share of its usual deviation. */
  private static final double LEAST_UNIT = 0.25;

  /** The fewest and the most samples that trace a target. */
  private static final int SHORTEST_ORBIT = 500;

  private static final int LONGEST_ORBIT = 20_000;

  private final DesignProblem problem;
  private final Twin twin;
  private final Plan plan;
  private final Goal goal;
  private final RegimeRange range;

  LiveDesigner(DesignProblem problem, Plan plan, RegimeRange range) {
    this.problem = problem;
    this.plan = plan;
    this.range = range;
    twin = problem.twin;
    goal = plan.goal();
  }

  /** {@code fade} is how long the law takes to grow, and {@code scheduled} whether it is LQR. */
  LiveTables tables(int fade, boolean scheduled) {
    LiveTables.Moves moves = moves();
    return new LiveTables(
        wiring(),
        new LiveTables.Requests(
            goal.schedule().first(),
            range.min(),
            range.step(),
            IntStream.range(0, range.parts().size()).mapToObj(this::part).toList()),
        pace(moves, fade, scheduled),
        moves,
        IntStream.range(0, twin.signals().size()).mapToObj(this::signal).toList());
  }

  /**
   * Samples from locking on to a switch, if every free candidate fails and a forced one is taken.
   */
  static int longestWait(LiveTables tables) {
    LiveTables.Pace pace = tables.pace();
    LiveTables.Moves moves = tables.moves();
    int trying = (moves.patience() + moves.candidates()) * moves.stride();
    return pace.entry()
        + seeking(moves, pace.stepCost(), pace.budget())
        + 2 * pace.reserve()
        + trying;
  }

  /** Samples in which a chaotic target is found. */
  private static int seeking(LiveTables.Moves moves, int stepCost, int budget) {
    return (int) (PROBING * SEEKING_ORBITS * moves.orbit() * stepCost / budget);
  }

  /** The twin keeps its own weights, so that its regimes are those of the survey. */
  private PlantModel.Wiring wiring() {
    return new PlantModel.Wiring(
        List.of(goal.schedule().first()),
        IntStream.range(0, twin.inputs().size())
            .mapToObj(input -> input == Coverage.PARAMETER ? 0 : -1)
            .toList(),
        Arrays.stream(goal.restingInputs(twin)).boxed().toList(),
        new Effects(twin.coverage().signals(), Series.of(), twin.stepMap().weights()));
  }

  private LiveTables.Part part(int index) {
    return new LiveTables.Part(
        range.end(index),
        switch (range.parts().get(index).status()) {
          case SERVED -> Fault.NONE;
          case UNTRUSTED -> Fault.UNTRUSTED_REGIME;
          case COLLAPSES, OUT_OF_BOUNDS -> Fault.COLLAPSING_REGIME;
        },
        range.parts().get(index).window().regime() != Regime.CHAOTIC);
  }

  private LiveTables.Pace pace(LiveTables.Moves moves, int fade, boolean scheduled) {
    int signals = twin.signals().size();
    int depth = twin.features().historyLength();
    int stepCost =
        2 * twin.stepMap().program().operations() + (twin.featureCount() + depth + 20) * signals;
    int budget = Math.max(BUDGET, LEAST_STEPS * stepCost);
    // One sample is for the output delay, and one for the row after the one that is commanded.
    int notice = 2 + (scheduled ? 2 * LiveCommands.BLOCK : 0);
    double ramp =
        Math.min(
            LiveTables.LONGEST_RAMP,
            Math.max(moves.ramp(), (range.max() - range.min()) / moves.slew()));
    double judging = PROBING * (ramp + moves.horizon()) * stepCost / budget;
    int reserve = notice + (int) Math.max(COMPARING, Math.ceil(judging));
    int choosing = Math.max(reserve + seeking(moves, stepCost, budget), moves.fade() + depth);
    int lookahead = Math.max(moves.horizon(), CHOICES_AHEAD * choosing);
    return new LiveTables.Pace(
        budget, stepCost, lookahead, fade + goal.search().synchronise(), notice, reserve);
  }

  private LiveTables.Moves moves() {
    Goal.Search search = goal.search();
    boolean forces = problem.lackOfForces().isEmpty();
    int ramp = (int) Math.ceil(goal.schedule().end() / twin.step());
    double allowed = TIME_SHARE * (goal.timeLimit() / twin.step() - ramp);
    int deadline = (int) Math.max(1, Math.min(allowed, search.horizon() / 2.0));
    int cycle = plan.routes().stream().mapToInt(Route::cycle).max().orElseThrow();
    int span = Math.min(cycle, search.horizon() / 4);
    int affordable = Math.min(LONGEST_ORBIT, BUDGET / (3 * twin.signals().size()));
    int shortest = Math.max(SHORTEST_ORBIT, 2 * (FADE + twin.features().historyLength()));
    return new LiveTables.Moves(
        search.horizon(),
        Math.max(shortest, Math.min(search.horizon(), affordable)),
        search.candidates(),
        search.candidates() * (forces ? 1 : PATIENCE_WITHOUT_FORCES),
        Math.max(1, Math.min(span / search.candidates(), COMPARING)),
        deadline,
        ramp,
        problem.settings.actuators().stream()
            .filter(actuator -> actuator.name().equals(twin.parameter()))
            .mapToDouble(actuator -> actuator.rate() * twin.step())
            .findAny()
            .orElse(Double.POSITIVE_INFINITY),
        Math.min(FADE, ramp + deadline),
        TOLERANCE_SHARE * search.tolerance(),
        forces ? Double.POSITIVE_INFINITY : 2 * search.tolerance());
  }

  private LiveTables.Signal signal(int index) {
    Spread seen = twin.coverage().signals().get(index);
    Spread planned = plan.extent().get(index);
    double low = Math.min(seen.min(), planned.min());
    double high = Math.max(seen.max(), planned.max());
    double min = Double.NEGATIVE_INFINITY;
    double max = Double.POSITIVE_INFINITY;
    for (Objective objective : goal.objectives()) {
      if (objective instanceof Objective.WithinBounds bounds
          && bounds.signal().equals(twin.signals().get(index))) {
        min = bounds.min() == null ? min : Math.max(min, bounds.min());
        max = bounds.max() == null ? max : Math.min(max, bounds.max());
      }
    }
    double margin = KNOWN_MARGIN * (high - low);
    return new LiveTables.Signal(
        LEAST_UNIT * seen.deviation(), low - margin, high + margin, min, max);
  }
}
