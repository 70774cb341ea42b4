package org.ngrcfmi.track.trial;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Operation;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * Internal: what a trial cost, and how well it kept its bands. It covers the course after its
 * lead-in, or the whole of a trial that has none.
 *
 * @param cost the mean of all that is minimised, times its price. With kW and a price per kWh, it
 *     is money per hour.
 * @param bands for each of the problem's {@code keep}
 * @param switches for each actuator, its changes of level per hour; 0 unless it has levels
 */
@SuppressWarnings("deprecation")
public record Usage(double cost, List<Kept> bands, List<Double> switches) {
  static final Usage NONE = new Usage(0, List.of(), List.of());

  /**
   * The most that a signal may be beyond its band on average, as a share of the band's narrowest
   * width.
   */
  public static final double ALLOWED = 0.005;

  /**
   * The distance beyond a band, as a share of its scale.
   *
   * @param time the share of the time for which that is over 1%
   * @param unavoidable the part of the mean that remains with the actuators held on their limits,
   *     if that was tried
   */
  public record Kept(double mean, double peak, double time, double unavoidable) {
    public boolean held() {
      return mean - unavoidable <= ALLOWED;
    }
  }

  static Usage of(TrackingProblem problem, List<Double> scales, Series rows, double step) {
    List<Kept> bands =
        IntStream.range(0, scales.size())
            .mapToObj(
                k -> {
                  double[] shares =
                      Arrays.stream(beyond(problem, problem.keep().get(k), rows))
                          .map(distance -> Math.abs(distance) / scales.get(k))
                          .toArray();
                  return new Kept(
                      Arrays.stream(shares).average().orElse(0),
                      Arrays.stream(shares).max().orElse(0),
                      Arrays.stream(shares)
                          .map(share -> share > Trial.TOLERANCE ? 1 : 0)
                          .average()
                          .orElse(0),
                      0);
                })
            .toList();
    List<Double> switches =
        IntStream.range(0, problem.actuators().size())
            .mapToObj(
                j -> {
                  double[] commands = rows.column(Columns.of(problem).commands() + j);
                  return problem.operation().levelsOf(problem.actuators().get(j).name()).isEmpty()
                      ? 0
                      : IntStream.range(1, commands.length)
                              .map(i -> commands[i] == commands[i - 1] ? 0 : 1)
                              .average()
                              .orElse(0)
                          * 3600
                          / step;
                })
            .toList();
    return new Usage(cost(problem, rows, name -> 0), bands, switches);
  }

  /** The rows that count, of a trial's holds. */
  public static Series graded(Trial trial, Episode episode, TrackingProblem problem) {
    List<Series> holds = episode.holds(problem);
    for (int h = 0; h < holds.size(); h++) {
      Course course = trial.holds().get(h).course();
      if (course != null) {
        return holds.get(h).tail(Math.max(0, holds.get(h).rows() - course.leadIn()));
      }
    }
    return episode.rows();
  }

  /**
   * The mean cost of what lies above each variable's {@code origin}. A signal shows in the next row
   * what a sample has cost.
   */
  public static double cost(TrackingProblem problem, Series rows, ToDoubleFunction<String> origin) {
    double sum = 0;
    for (String name : problem.operation().minimise()) {
      int signal = problem.signals().indexOf(name);
      double[] values =
          rows.column(
              signal >= 0
                  ? signal
                  : Columns.of(problem).inputs() + problem.inputNames().indexOf(name));
      double[] prices = moving(problem, rows, Operation.Kind.PRICE, name, 1);
      double from = origin.applyAsDouble(name);
      sum +=
          IntStream.range(0, values.length - 1)
              .mapToDouble(i -> prices[i] * (values[signal >= 0 ? i + 1 : i] - from))
              .average()
              .orElse(0);
    }
    return sum;
  }

  /** In each row, how far a signal is above its band, or if negative below it. */
  public static double[] beyond(TrackingProblem problem, Band band, Series rows) {
    double[] values = rows.column(problem.signalOf(band));
    double[] lower = moving(problem, rows, Operation.Kind.MIN, band.name(), band.min());
    double[] upper = moving(problem, rows, Operation.Kind.MAX, band.name(), band.max());
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[i] - Math.max(lower[i], Math.min(upper[i], values[i])))
        .toArray();
  }

  private static double[] moving(
      TrackingProblem problem, Series rows, Operation.Kind kind, String variable, double fixed) {
    return problem
        .operation()
        .moving(kind, variable)
        .map(
            one ->
                rows.column(
                    Columns.of(problem).setPoints()
                        + problem.track().size()
                        + problem.operation().moving().indexOf(one)))
        .orElseGet(() -> Series.repeat(rows.rows(), fixed).flat());
  }

  /** How far a command moves from each sample to the next. */
  public static DoubleStream steps(double[] commands) {
    return IntStream.range(1, commands.length)
        .mapToDouble(i -> Math.abs(commands[i] - commands[i - 1]));
  }
}
