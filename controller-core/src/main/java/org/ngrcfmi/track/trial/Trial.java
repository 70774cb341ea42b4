package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * A closed-loop run from the plant's start, through some set points in turn.
 *
 * @param seed of the sensors' noise and the dither
 */
@SuppressWarnings("deprecation")
public record Trial(
    Plant.Conditions conditions, List<Hold> holds, Master master, Stress stress, long seed) {

  /** The usual {@link Tolerance}, as a share of the range. */
  public static final double TOLERANCE = 0.01;

  /**
   * A stretch with constant set points. It ends once they have been met for a while.
   *
   * @param loads the offset that is added to each command on its way to the plant
   * @param disturbances the value of each measured disturbance, and then of each unmeasured load
   * @param window the last samples, by which the set points must be met
   * @param ramp how the unmeasured loads go to their values; null if they jump
   * @param watched whether it goes on, up to its longest, while anything may be diverging
   * @param pinned commands that stand in for the controller's, by the actuator's position
   * @param course null unless the set points and the disturbances move. The hold's own are then
   *     those at its end.
   */
  public record Hold(
      List<Double> setPoints,
      List<Double> loads,
      List<Double> disturbances,
      int shortest,
      int longest,
      int window,
      Upset upset,
      @Nullable Ramp ramp,
      boolean watched,
      Map<Integer, Double> pinned,
      @Nullable Course course) {
    public Hold(
        List<Double> setPoints,
        List<Double> loads,
        List<Double> disturbances,
        int shortest,
        int longest,
        int window) {
      this(
          setPoints,
          loads,
          disturbances,
          shortest,
          longest,
          window,
          Upset.NONE,
          null,
          false,
          Map.of(),
          null);
    }

    public Hold with(Upset other) {
      return new Hold(
          setPoints,
          loads,
          disturbances,
          shortest,
          longest,
          window,
          other,
          ramp,
          watched,
          pinned,
          course);
    }

    /** With other offsets and disturbances. */
    public Hold under(List<Double> offsets, List<Double> values) {
      return new Hold(
          setPoints, offsets, values, shortest, longest, window, upset, ramp, watched, pinned,
          course);
    }

    /** With another length, and not watched. */
    public Hold lasting(int least, int most) {
      return new Hold(
          setPoints, loads, disturbances, least, most, window, upset, ramp, false, pinned, course);
    }

    public Hold pinning(Map<Integer, Double> commands) {
      return new Hold(
          setPoints,
          loads,
          disturbances,
          shortest,
          longest,
          window,
          upset,
          ramp,
          watched,
          commands,
          course);
    }

    public Hold along(Course other) {
      return new Hold(
          setPoints,
          loads,
          disturbances,
          shortest,
          longest,
          window,
          upset,
          ramp,
          watched,
          pinned,
          other);
    }
  }

  /**
   * A steady change of the unmeasured loads.
   *
   * @param slews the most that each moves in a sample
   * @param errors what that leaves possible for each tracked signal, as a share of its range
   */
  public record Ramp(List<Double> slews, List<Double> errors) {}

  /**
   * The order of the co-simulation.
   *
   * @param jacobi whether commands reach the plant one sample late
   * @param delayed whether the controller is told so
   */
  public record Master(boolean jacobi, boolean delayed) {
    public static final Master JACOBI = new Master(true, true);
    public static final Master GAUSS_SEIDEL = new Master(false, false);

    public String label() {
      return jacobi ? "jacobi" : "gauss-seidel";
    }
  }

  /**
   * What happens to the loop during design, and in the search for its margins.
   *
   * @param gain multiplies each command's distance from the middle of its range
   * @param lag the share of a sample by which they come late
   * @param dither the deviation of random offsets, as a share of the range
   * @param noise further noise on each tracked signal's sensor, as a share of its range
   * @param delay further samples by which the commands come late
   * @param quiet whether the sensors' declared noise is left out
   */
  public record Stress(
      double gain, double lag, double dither, double noise, int delay, boolean quiet) {
    public static final Stress NONE = new Stress(1, 0, 0);

    public Stress(double gain, double lag, double dither) {
      this(gain, lag, dither, 0, 0);
    }

    public Stress(double gain, double lag, double dither, double noise, int delay) {
      this(gain, lag, dither, noise, delay, false);
    }
  }

  /** The same trial through other holds. */
  public Trial through(List<Hold> others) {
    return new Trial(conditions, List.copyOf(others), master, stress, seed);
  }

  /** Hands over each row of the {@link Episode}, and says why the run ended early if it did. */
  public Optional<String> run(
      TrackingProblem problem, Plant plant, Controller.Source source, Consumer<double[]> rows) {
    double[] resting = problem.drivenAtRest();
    try (Plant.Simulation simulation = plant.start(conditions, resting);
        var foresight = new Foresight(problem, plant, conditions);
        var loop = new ClosedLoop(problem, this, simulation, foresight, source)) {
      return loop.run(rows);
    }
  }

  /**
   * Internal: the rows of its episode. With a preview, each measured disturbance follows as it was
   * forecast a whole preview earlier, or NaN.
   */
  public Series withForecasts(TrackingProblem problem, Episode episode) {
    return Foresight.withForecasts(problem, this, episode);
  }

  /** Internal: the whole run at once. */
  public Episode episode(TrackingProblem problem, Plant plant, Controller.Source source) {
    return LocalTestbed.collect(
        Columns.of(problem).closedLoop(), rows -> run(problem, plant, source, rows));
  }
}
