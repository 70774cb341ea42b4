package org.ngrcfmi.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.measure.Attractor;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.twin.Coverage;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * One of the twin's settled motions at the initial parameter value.
 *
 * @param cycle samples in which it comes round once: 1 at rest, the limit if it never does
 * @param lead rows that a route needs before its switch; candidates switch at the rows after them
 */
record InitialOrbit(Series states, int cycle, int lead, Attractor attractor) {
  private static final int WARM_UP = 10_000;
  private static final int MAX_CYCLE = 1000;
  private static final int MAX_ORBITS = 4;
  private static final int MAX_WARM_UPS = 16;
  private static final double SAME_ORBIT = 0.1;
  private static final double AT_REST = 1e-3;

  /** Warms the twin up from the ends of its training runs, and keeps each distinct orbit. */
  static List<InitialOrbit> find(Twin twin, Goal goal) {
    double from = goal.schedule().first();
    int spare =
        twin.features().historyLength()
            + Math.max(goal.margin(), Route.WATCH_ROWS + goal.search().synchronise());
    int rows = spare + 2 * MAX_CYCLE + goal.search().candidates();
    var runs = new FreeRuns(twin, goal);
    List<Coverage.Anchor> anchors = twin.coverage().anchorsNear(from);
    List<Series> settled =
        anchors.subList(0, Math.min(MAX_WARM_UPS, anchors.size())).parallelStream()
            .map(anchor -> runs.extend(anchor.history(), Schedule.constant(from), WARM_UP + rows))
            .flatMap(Optional::stream)
            .map(run -> run.tail(rows))
            .toList();
    List<Spread> usual = twin.coverage().signals();
    List<InitialOrbit> orbits = new ArrayList<>();
    for (Series run : settled) {
      if (orbits.size() < MAX_ORBITS && orbits.stream().noneMatch(o -> o.holds(run))) {
        var attractor = new Attractor(List.of(run), usual);
        int cycle = cycle(run, attractor);
        orbits.add(new InitialOrbit(run, cycle, spare + cycle, attractor));
      }
    }
    if (orbits.isEmpty() && goal.setPoint() != null) {
      // An unstable plant starts from its equilibrium, and must be held from the first sample.
      Series run =
          Series.repeat(
              rows,
              SetPoint.of(twin, twin.parameter(), from, goal.inputs()).state().stream()
                  .mapToDouble(x -> x)
                  .toArray());
      orbits.add(new InitialOrbit(run, 1, spare + 1, new Attractor(List.of(run), usual)));
    }
    return orbits;
  }

  /** The rows at which candidates switch: every sample, unless one cycle has more than allowed. */
  List<Integer> switchRows(int candidates) {
    int stride = (cycle + candidates - 1) / candidates;
    int count = cycle == 1 ? 1 : stride == 1 ? candidates : (cycle + stride - 1) / stride;
    List<Integer> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      rows.add(lead + i * stride);
    }
    return rows;
  }

  /** The {@code lead} rows before a switch, and the row of the switch. */
  Series upTo(int switchRow) {
    return states.slice(switchRow - lead, switchRow + 1);
  }

  private boolean holds(Series run) {
    return Settling.of(run, 1, attractor, SAME_ORBIT).holdDistance() < SAME_ORBIT;
  }

  /**
   * The first lag after which the whole run repeats to within its own sampling: a lag that is half
   * a sample off leaves half the distance between neighbouring samples.
   */
  private static int cycle(Series run, Attractor scale) {
    double stride = mismatch(run, 1, scale);
    if (stride < AT_REST) {
      return 1;
    }
    double previous = stride;
    double current = mismatch(run, 2, scale);
    for (int lag = 2; lag < MAX_CYCLE; lag++) {
      double next = mismatch(run, lag + 1, scale);
      if (current <= previous && current <= next && current < 0.55 * stride) {
        return lag + 1;
      }
      previous = current;
      current = next;
    }
    return MAX_CYCLE;
  }

  private static double mismatch(Series run, int lag, Attractor scale) {
    double sum = 0;
    for (int row = 0; row < MAX_CYCLE; row++) {
      sum += Loops.squaredGap(run, row, row + lag, scale);
    }
    return Math.sqrt(sum / MAX_CYCLE);
  }
}
