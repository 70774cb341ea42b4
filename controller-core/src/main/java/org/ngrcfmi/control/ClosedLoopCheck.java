package org.ngrcfmi.control;

import java.util.ArrayDeque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ngrcfmi.control.internal.LawTables;
import org.ngrcfmi.control.internal.Phase;
import org.ngrcfmi.control.internal.TransitionController;
import org.ngrcfmi.control.internal.model.PlantModel;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.measure.Settling;
import org.ngrcfmi.plan.Arrival;
import org.ngrcfmi.plan.Plan;
import org.ngrcfmi.plan.RegimeRange;
import org.ngrcfmi.plan.Route;

/**
 * Closes the loop on the twin before anything is exported, with one step of output delay. Small
 * random kicks stand in for what the twin gets wrong, and expose modes that the law cannot hold.
 *
 * <p>With a range, each start asks for two regimes in turn. The second is judged, by its distance
 * from the curve of its own reference.
 */
final class ClosedLoopCheck {
  private static final int STARTS = 6;
  private static final int MAX_WAIT = 3000;
  private static final int HOLD_STEPS = 1500;

  /** A changed twin's parameter is off by this share of its training range, and so is each gain. */
  private static final double CHANGE = 0.1;

  /** What a law is put through. Kicks are per step, in deviations of each signal. */
  enum DisturbanceCase {
    FULL(1e-4, true),
    /** With a twin that is changed too. */
    CHANGED(1e-4, true),
    WITHOUT_NOISE(1e-4, false),
    WITHOUT_KICKS(1e-8, true),
    NONE(1e-8, false);

    final double kick;
    final boolean noisy;

    DisturbanceCase(double kick, boolean noisy) {
      this.kick = kick;
      this.noisy = noisy;
    }
  }

  /**
   * How a law did over all starts.
   *
   * @param arrivals how many starts arrived on the target and stayed
   * @param settling the longest settling time in seconds; infinite if a start never switched or
   *     ended in a fault, like {@code distance}
   * @param distance the largest root-mean-square distance from the target in the hold
   */
  record Result(int starts, int arrivals, double settling, double distance) {
    boolean holds() {
      return arrivals == starts;
    }
  }

  private final DesignProblem problem;
  private final Plan plan;
  private final Arrival arrival;

  ClosedLoopCheck(DesignProblem problem, Plan plan) {
    this.problem = problem;
    this.plan = plan;
    List<Series> holds =
        plan.routes().stream().map(r -> r.states().slice(r.holdRow(), r.states().rows())).toList();
    arrival = arrivalOn(holds);
  }

  Result run(LawTables tables, DisturbanceCase disturbances) {
    List<Settling> runs =
        IntStream.range(0, STARTS).parallel().mapToObj(i -> once(tables, i, disturbances)).toList();
    return new Result(
        STARTS,
        (int) runs.stream().filter(Settling::arrived).count(),
        runs.stream().mapToDouble(Settling::seconds).max().orElseThrow(),
        runs.stream().mapToDouble(Settling::holdDistance).max().orElseThrow());
  }

  private Settling once(LawTables tables, int start, DisturbanceCase disturbances) {
    boolean noisy = disturbances.noisy && problem.estimation.isNoisy();
    var random = new SplittableRandom(start);
    Route route = plan.routes().get(start % plan.routes().size());
    PlantModel plant = tables.newModel();
    int depth = problem.twin.features().historyLength();
    double[] state = plant.stateAt(route.states(), random.nextInt(depth, route.switchRow()));
    double change = disturbances == DisturbanceCase.CHANGED ? CHANGE : 0;
    double offset =
        (start % 2 == 0 ? change : -change) * problem.twin.coverage().parameter().width();
    double gainChange = start / 2 % 2 == 0 ? change : -change;
    var law = new TransitionController(tables);
    int wanted = route.holdRow() - route.switchRow() + HOLD_STEPS;
    var after = new Series.Builder(plan.signals().size(), wanted);
    double[] measured = new double[tables.estimator().sensors().size()];
    var references = new Series.Builder(plan.signals().size(), wanted);
    var requests = new ArrayDeque<>(requests(start));
    int patience =
        route.switchRow()
            + MAX_WAIT
            + (tables.live() == null ? 0 : 2 * LiveDesigner.longestWait(tables.live().reference()));
    for (int step = 0; after.rows() < wanted; step++) {
      if (law.phase() == Phase.FAULT || (after.rows() == 0 && step > patience)) {
        return new Settling(Double.POSITIVE_INFINITY, false, Double.POSITIVE_INFINITY);
      }
      boolean switched = law.phase() == Phase.TRANSITION || law.phase() == Phase.HOLDING;
      if (!requests.isEmpty() && (step == 0 || switched)) {
        law.request(requests.remove());
      } else if (switched) {
        after.add(state);
        references.add(law.reference());
      }
      for (int k = 0; k < measured.length; k++) {
        double noise =
            noisy ? problem.estimation.sensors.get(k).noise() * random.nextGaussian() : 0;
        measured[k] = state[tables.estimator().sensors().get(k).signal()] + noise;
      }
      double[] command = law.command();
      for (int j = 0; j < command.length; j++) {
        command[j] += gainChange * (command[j] - problem.settings.actuators().get(j).neutral());
      }
      plant.advance(state, command, offset);
      law.step(measured, true, true, tables.gain());
      for (int signal = 0; signal < plan.signals().size(); signal++) {
        state[signal] += disturbances.kick * plan.scale().get(signal) * random.nextGaussian();
      }
    }
    Arrival judge = tables.live() == null ? arrival : arrivalOn(List.of(references.build()));
    return judge.of(after.build(), plan.step(), noisy);
  }

  /** Values from one end of the range to the other, each after its mirror image. */
  private List<Double> requests(int start) {
    RegimeRange range = plan.goal().range();
    if (range == null) {
      return List.of();
    }
    List<Double> served = range.served();
    int index = start * (served.size() - 1) / (STARTS - 1);
    return List.of(served.get(served.size() - 1 - index), served.get(index));
  }

  private Arrival arrivalOn(List<Series> target) {
    return new Arrival(plan.goal(), plan.signals(), target, problem.twin.coverage().signals());
  }
}
