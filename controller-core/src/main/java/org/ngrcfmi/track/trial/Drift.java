package org.ngrcfmi.track.trial;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;

/**
 * Internal: a signal or a command that has not come to rest by the end of a long hold. The hold's
 * second half is cut into four blocks, whose means and deviations are compared.
 *
 * @param perSample how fast its mean moves at the end, in its unit
 * @param diverging whether it moves ever faster, or steadily towards a limit or a bound. Else it is
 *     a steady ramp with nothing in its way, as of a shaft's angle or an energy meter.
 */
@SuppressWarnings("deprecation")
public record Drift(String variable, double perSample, boolean diverging) {
  private static final int BLOCKS = 4;

  /** Less motion than this share of a variable's size may be the solver's error. */
  private static final double RESOLUTION = 1e-6;

  /** A steady ramp counts once it covers this share of the variable's size. */
  private static final double NOTABLE = 0.01;

  /**
   * The last change of the mean over the first: above this it grows, and above the inverse it is
   * steady.
   */
  private static final double GROWING = 1.1;

  /** The same, above which a longer hold must decide. Noise on a command blurs the ratio. */
  private static final double DOUBTFUL = 0.7;

  private static final double DOUBTFUL_IF_FREE = 1.02;

  /** One variable's blocks. {@code pace} is 0 unless their means all move one way. */
  private record Trend(
      String name,
      double perSample,
      double pace,
      double distance,
      boolean swelling,
      boolean confined) {
    boolean diverges() {
      return swelling || pace > GROWING || (confined && ramps());
    }

    boolean ramps() {
      return pace > 1 / GROWING && distance > NOTABLE;
    }
  }

  /**
   * The drifts in a hold's rows. Signals that are not tracked come first, as they are the likely
   * cause of the others.
   */
  static List<Drift> of(TrackingProblem problem, Series rows) {
    return trends(problem, rows)
        .filter(t -> t.diverges() || t.ramps())
        .map(t -> new Drift(t.name, t.perSample, t.diverges()))
        .toList();
  }

  /** Whether anything may still turn out to diverge. */
  static boolean isInDoubt(TrackingProblem problem, Series rows) {
    return trends(problem, rows)
        .anyMatch(t -> t.swelling || t.pace > (t.confined ? DOUBTFUL : DOUBTFUL_IF_FREE));
  }

  private static Stream<Trend> trends(TrackingProblem problem, Series rows) {
    if (rows.rows() < 4 * BLOCKS) {
      return Stream.empty();
    }
    List<String> tracked = problem.track().stream().map(Band::name).toList();
    Stream<Trend> signals =
        problem.signals().stream()
            .sorted(Comparator.comparing(tracked::contains))
            .map(
                name ->
                    trend(
                        name,
                        rows.column(problem.signals().indexOf(name)),
                        Stream.of(problem.track(), problem.keep(), problem.safe())
                            .flatMap(List::stream)
                            .filter(band -> band.name().equals(name))
                            .toList()));
    Stream<Trend> commands =
        IntStream.range(0, problem.actuators().size())
            .mapToObj(
                j ->
                    trend(
                        problem.inputNames().get(j),
                        rows.column(Columns.of(problem).commands() + j),
                        List.of(problem.inputs().get(j))));
    return Stream.concat(signals, commands);
  }

  private static Trend trend(String name, double[] values, List<Band> bounds) {
    int length = values.length / (2 * BLOCKS);
    double[] means = new double[BLOCKS];
    double[] deviations = new double[BLOCKS];
    for (int block = 0; block < BLOCKS; block++) {
      int from = values.length - (BLOCKS - block) * length;
      double mean = Arrays.stream(values, from, from + length).average().orElseThrow();
      means[block] = mean;
      deviations[block] =
          Arrays.stream(values, from, from + length)
              .map(v -> Math.abs(v - mean))
              .average()
              .orElseThrow();
    }
    double largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
    double size =
        bounds.stream().mapToDouble(Band::width).filter(Double::isFinite).min().orElse(largest);
    double last = means[BLOCKS - 1] - means[BLOCKS - 2];
    double distance = Math.abs(means[BLOCKS - 1] - means[0]) / size;
    boolean monotone =
        distance > RESOLUTION
            && IntStream.range(1, BLOCKS)
                .allMatch(b -> (means[b] - means[b - 1]) * Math.signum(last) > 0);
    return new Trend(
        name,
        last / length,
        monotone ? last / (means[1] - means[0]) : 0,
        distance,
        deviations[BLOCKS - 1] > RESOLUTION * size
            && IntStream.range(1, BLOCKS)
                .allMatch(b -> deviations[b] > GROWING * deviations[b - 1]),
        bounds.stream().anyMatch(bound -> Double.isFinite(last > 0 ? bound.max() : bound.min())));
  }
}
