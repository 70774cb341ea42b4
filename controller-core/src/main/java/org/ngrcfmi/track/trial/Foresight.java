package org.ngrcfmi.track.trial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * The host's side of a preview in one trial: the edges, the prices, and what it tells of the
 * future.
 */
final class Foresight implements AutoCloseable {
  /** With gaps, every so many future values are NaN. */
  private static final int GAP = 37;

  /** A forecast's error changes its sign about once in a preview. */
  private static final double ERROR_TURNS = 0.5;

  private final TrackingProblem problem;
  private final int count;
  private final int stride;

  /** Each input that has a future, by its column in a {@link Course}. */
  private final int[] columns;

  /**
   * A second run of a plant with its own weather, which is a whole preview ahead, and its inputs
   * since now in a ring.
   */
  private final Plant.@Nullable Simulation ahead;

  private final double[][] weather;
  private int now;

  Foresight(TrackingProblem problem, Plant plant, Plant.Conditions conditions) {
    this.problem = problem;
    count = problem.operation().ahead(conditions.step());
    stride = problem.operation().stride(conditions.step());
    int known = problem.track().size() + problem.disturbances().size();
    columns =
        IntStream.range(0, known + problem.operation().moving().size())
            .map(c -> c < known ? c : c + problem.loads().size())
            .toArray();
    ahead =
        count == 0 || problem.operation().weather().isEmpty()
            ? null
            : plant.start(conditions, problem.drivenAtRest());
    weather =
        Series.repeat(ahead == null ? 1 : count * stride + 1, problem.drivenAtRest()).toRows();
    for (int i = 0; ahead != null && i < weather.length - 1; i++) {
      runAhead(ahead, weather[i]);
    }
  }

  /** How many values it gives the controller. */
  int size() {
    return problem.operation().moving().size() + count * columns.length;
  }

  /**
   * Stores them for a sample of a hold, from {@code at} on. Without a course, the future is not
   * given.
   */
  void fill(@Nullable Course course, int sample, double[] inputs, int at) {
    List<Operation.Moving> moving = problem.operation().moving();
    for (int m = 0; m < moving.size(); m++) {
      inputs[at + m] =
          course == null
              ? moving.get(m).usual()
              : course.at(sample, columns[columns.length - moving.size() + m]);
    }
    if (ahead != null) {
      runAhead(ahead, weather[(now + weather.length - 1) % weather.length]);
    }
    for (int c = 0; count > 0 && c < columns.length; c++) {
      int disturbance = c - problem.track().size();
      Band range =
          disturbance >= 0 && disturbance < problem.disturbances().size()
              ? problem.disturbances().get(disturbance).range()
              : null;
      boolean own = range != null && problem.operation().weather().contains(range.name());
      double error =
          course == null || range == null ? 0 : error(course, range, sample, count * stride, c);
      for (int k = 1; k <= count; k++) {
        double value =
            own
                ? weather[(now + k * stride) % weather.length][
                    problem.actuators().size() + disturbance]
                : course == null ? Double.NaN : course.at(sample + k * stride, columns[c]);
        boolean missing =
            course != null && course.gaps() && range != null && (sample + k) % GAP == 0;
        inputs[at + moving.size() + c * count + k - 1] =
            missing ? Double.NaN : value + error * k / count;
      }
    }
    now++;
  }

  /** By how much the forecast of an input that is made at a sample errs, a whole preview on. */
  private static double error(Course course, Band range, int sample, int preview, int input) {
    return course.forecastError()
        * range.width()
        * StrictMath.sin(2 * Math.PI * ERROR_TURNS * sample / preview + input);
  }

  /** See {@link Trial#withForecasts}. */
  @SuppressWarnings("deprecation")
  static Series withForecasts(TrackingProblem problem, Trial trial, Episode episode) {
    double step = trial.conditions().step();
    int preview = problem.operation().ahead(step) * problem.operation().stride(step);
    int known = preview > 0 ? problem.disturbances().size() : 0;
    Columns columns = Columns.of(problem);
    var rows = new Series.Builder(columns.closedLoop() + known, episode.rows().rows());
    List<Series> holds = episode.holds(problem);
    for (int h = 0; h < holds.size(); h++) {
      Course course = trial.holds().get(h).course();
      for (int sample = 0; sample < holds.get(h).rows(); sample++) {
        double[] row = Arrays.copyOf(holds.get(h).row(sample), columns.closedLoop() + known);
        for (int j = 0; j < known; j++) {
          Band range = problem.disturbances().get(j).range();
          row[columns.closedLoop() + j] =
              course == null || sample < preview
                  ? Double.NaN
                  : row[columns.inputs() + problem.actuators().size() + j]
                      + error(course, range, sample - preview, preview, problem.track().size() + j);
        }
        rows.add(row);
      }
    }
    return rows.build();
  }

  @Override
  public void close() {
    if (ahead != null) {
      ahead.close();
    }
  }

  private static void runAhead(Plant.Simulation plant, double[] inputs) {
    plant.readWeather(inputs);
    plant.step(inputs);
  }
}
