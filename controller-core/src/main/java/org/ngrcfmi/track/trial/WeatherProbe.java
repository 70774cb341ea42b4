package org.ngrcfmi.track.trial;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;

/**
 * Internal: runs a plant with its own weather through days of every season, to find the ranges of
 * those variables.
 */
@SuppressWarnings("deprecation")
public final class WeatherProbe {
  private static final int DAYS = 12;
  private static final int SAMPLES = 96;

  /**
   * Two runs of one weather differ by less than this share of its range, whatever their solver
   * does.
   */
  private static final double SAME = 0.01;

  private WeatherProbe() {}

  /**
   * The range of each, in their order.
   *
   * @throws InvalidInputException if one is constant, or an actuator moves it
   */
  public static List<Band> ranges(Testbed testbed, double step) {
    TrackingProblem problem = testbed.problem();
    // The last run repeats the first with every actuator at its max.
    List<Series> runs =
        testbed
            .drive(
                IntStream.rangeClosed(0, DAYS)
                    .mapToObj(
                        day -> {
                          double[] inputs = problem.drivenAtRest();
                          IntStream.range(0, problem.actuators().size())
                              .forEach(
                                  j -> inputs[j] = problem.inputs().get(j).at(day == DAYS ? 1 : 0));
                          return new Drive(
                              new Plant.Conditions(
                                  step, 1, Map.of(Plant.START_TIME, day % DAYS * 30 * 86_400.0)),
                              Series.repeat(SAMPLES, inputs),
                              List.of());
                        })
                    .toList())
            .stream()
            .map(Episode::rows)
            .toList();
    List<Spread> spreads = Spread.ofColumns(runs);
    return problem.operation().weather().stream()
        .map(
            name -> {
              int column = Columns.of(problem).inputs() + problem.inputNames().indexOf(name);
              Spread spread = spreads.get(column);
              boolean moved =
                  IntStream.range(0, Math.min(runs.get(0).rows(), runs.get(DAYS).rows()))
                      .anyMatch(
                          i ->
                              Math.abs(runs.get(0).get(i, column) - runs.get(DAYS).get(i, column))
                                  > SAME * spread.width());
              if (moved || !(spread.width() > 0)) {
                throw new InvalidInputException(
                    "'%s' cannot be a disturbance, since %s"
                        .formatted(
                            name,
                            moved
                                ? "an actuator moves it; name it under plant.signals"
                                : "it does not vary"));
              }
              return new Band(name, spread.min(), spread.max());
            })
        .toList();
  }
}
