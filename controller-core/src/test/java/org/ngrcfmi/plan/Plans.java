package org.ngrcfmi.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.testing.Ode;
import org.ngrcfmi.testing.PowerPlant;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/** Plants, twins and plans that several tests share. Each is made when it is first used. */
public final class Plans {
  private Plans() {}

  /** The jump of the power plant into its period-3 window. */
  public static final class Power {
    public static final Twin TWIN = PowerPlant.twin();
    public static final Goal GOAL = Goal.fastest(TWIN, PowerPlant.FROM, PowerPlant.TO, 12.5);
    public static final Plan PLAN = Plan.search(TWIN, GOAL);

    private Power() {}
  }

  /** From the two mirror orbits of the Lorenz system into chaos. */
  public static final class Lorenz {
    public static final Ode ODE =
        (x, rho) ->
            new double[] {
              10 * (x[1] - x[0]), x[0] * (rho - x[2]) - x[1], x[0] * x[1] - 8.0 / 3 * x[2]
            };
    public static final Twin TWIN =
        twin(
            ODE,
            List.of("x", "y", "z"),
            0.005,
            new FeatureMap.Joint(1, 1, 4, 2),
            new double[] {100.1, 100.3, 100.5, 100.7},
            new double[] {1, 1, 100},
            new double[] {-1, -1, 100});
    public static final Plan PLAN = Plan.search(TWIN, Goal.fastest(TWIN, 100.5, 99.5, 5));

    private Lorenz() {}
  }

  /**
   * A mass on a softening spring, pushed by the parameter. It rests where p = x − x³, which is
   * unstable beyond x = 0.577. Beside it is a lag z that nothing but its own force moves.
   */
  public static final class Spring {
    public static final Ode ODE =
        (x, p) -> new double[] {x[1], p - x[0] + x[0] * x[0] * x[0] - x[1], -x[2]};
    public static final Twin TWIN =
        twin(
            ODE,
            List.of("x", "v", "z"),
            0.05,
            new FeatureMap.Joint(1, 1, 3, 2),
            new double[] {-0.1, 0, 0.1, 0.2},
            new double[] {0.6, 0, 0.3},
            new double[] {-0.5, 0.3, -0.5},
            new double[] {0, 0.6, 1},
            new double[] {0.3, -0.7, -1});

    private Spring() {}

    /** From rest at p = 0 to rest at a position. */
    public static Goal goal(double position, double rampSeconds) {
      SetPoint rest = SetPoint.of(TWIN, "x", position, Map.of());
      return new Goal(
          Schedule.ramp(0, rest.parameter(), rampSeconds),
          List.of(new Objective.FastestSettling(40)),
          "x",
          Map.of(),
          rest.state(),
          Goal.Search.DEFAULT);
    }
  }

  private static Twin twin(
      Ode ode,
      List<String> signals,
      double step,
      FeatureMap features,
      double[] values,
      double[]... starts) {
    List<Run> runs = new ArrayList<>();
    for (double[] start : starts) {
      runs.addAll(ode.recordings(signals, start, step, (int) (10 / step), values).runs());
    }
    return Twin.train(new Recordings(signals, List.of("p"), step, runs), features, 1e-12);
  }
}
