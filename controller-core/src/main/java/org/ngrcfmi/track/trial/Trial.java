package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ngrcfmi.control.TrackingProblem;

/**
 * A closed-loop run from the plant's start, through some set points in turn.
 *
 * @param seed of the sensors' noise and the dither
 */
@SuppressWarnings("deprecation")
public record Trial(
    Plant.Conditions conditions, List<Hold> holds, Master master, Stress stress, long seed) {

  /** A set point is met if its error is within this share of its range. */
  public static final double TOLERANCE = 0.01;

  /**
   * A stretch with constant set points. It ends once they have been met for a while.
   *
   * @param loads what is added to each command on its way to the plant
   * @param disturbances the value of each measured disturbance
   * @param window the last samples, in which the set points must be met
   */
  public record Hold(
      List<Double> setPoints,
      List<Double> loads,
      List<Double> disturbances,
      int shortest,
      int longest,
      int window,
      Upset upset) {
    public Hold(
        List<Double> setPoints,
        List<Double> loads,
        List<Double> disturbances,
        int shortest,
        int longest,
        int window) {
      this(setPoints, loads, disturbances, shortest, longest, window, Upset.NONE);
    }
  }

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
   */
  public record Stress(double gain, double lag, double dither, double noise, int delay) {
    public static final Stress NONE = new Stress(1, 0, 0);

    public Stress(double gain, double lag, double dither) {
      this(gain, lag, dither, 0, 0);
    }
  }

  /** Whether a hold has sensor noise, so that its errors count by their root mean square. */
  boolean isNoisy(TrackingProblem problem, Hold hold) {
    return problem.noisy() || stress.noise() > 0 || hold.upset() == Upset.NOISE_AND_DELAY;
  }

  /** Hands over each row of the {@link Episode}, and says why the run ended early if it did. */
  public Optional<String> run(
      TrackingProblem problem, Plant plant, Controller.Source source, Consumer<double[]> rows) {
    double[] resting = problem.resting().stream().mapToDouble(Double::doubleValue).toArray();
    try (Plant.Simulation simulation = plant.start(conditions, resting);
        var loop = new ClosedLoop(problem, this, simulation, source)) {
      return loop.run(rows);
    }
  }

  /** Internal: the whole run at once. */
  public Episode episode(TrackingProblem problem, Plant plant, Controller.Source source) {
    return LocalTestbed.collect(
        Columns.of(problem).closedLoop(), rows -> run(problem, plant, source, rows));
  }
}
