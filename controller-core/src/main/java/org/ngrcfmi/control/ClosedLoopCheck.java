package org.ngrcfmi.control;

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
import org.ngrcfmi.plan.Route;

/**
 * Closes the loop on the twin before anything is exported, with one step of output delay. Small
 * random kicks stand in for what the twin gets wrong, and expose modes that the law cannot hold.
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
    arrival = new Arrival(plan.goal(), plan.signals(), holds, problem.twin.coverage().signals());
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
    for (int step = 0; after.rows() < wanted; step++) {
      if (law.phase() == Phase.FAULT
          || (after.rows() == 0 && step > route.switchRow() + MAX_WAIT)) {
        return new Settling(Double.POSITIVE_INFINITY, false, Double.POSITIVE_INFINITY);
      }
      if (law.phase() == Phase.TRANSITION || law.phase() == Phase.HOLDING) {
        after.add(state);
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
    return arrival.of(after.build(), plan.step(), noisy);
  }
}
