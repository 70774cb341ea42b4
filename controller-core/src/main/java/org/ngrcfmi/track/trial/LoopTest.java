package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.loop.Sensitivity;
import org.ngrcfmi.data.Series;

/**
 * Internal: measures a loop's margins on the plant, as one would on site. At each of some set
 * points, one run adds a small step to a command and another takes it away. Their difference is
 * free of the plant's drift and of the noise, which both share.
 */
@SuppressWarnings("deprecation")
public final class LoopTest {
  /** The set points, as shares of their ranges. */
  public static final List<Double> LEVELS = List.of(0.02, 0.25, 0.5, 0.75, 0.98);

  /** Small enough for the loop to be linear, and large beside a solver's error. */
  private static final double STEP = 0.01;

  /** A response lasts for thirty rise times, and some dead times. */
  private static final int SAMPLES = 240;

  private static final int DEAD_TIMES = 10;

  /**
   * A response whose last quarter still moves by this share of the step is taken again, for longer.
   */
  private static final double DIED_OUT = 0.02;

  private static final int LENGTHENINGS = 2;
  private static final int MOST_SETTLING = 2000;
  private static final int FREQUENCIES = 200;

  private LoopTest() {}

  /**
   * The margins, and the sensitivity with the highest peak, at its set points' share of their
   * ranges.
   */
  public record Finding(LoopMargins margins, Sensitivity worst, double level) {
    /** In radians a sample: those at which the peak was sought. */
    public DoubleStream frequencies() {
      return IntStream.range(0, FREQUENCIES)
          .mapToDouble(f -> Sensitivity.frequency(f, FREQUENCIES));
    }

    public DoubleStream magnitudes() {
      return frequencies().map(worst::size);
    }
  }

  /** Nothing if the loop holds none of the set points off its limits. */
  public static Optional<Finding> measure(
      Campaign campaign, Function<List<Trial>, List<Episode>> rig) {
    return measure(campaign, rig, samples(campaign), LENGTHENINGS, true);
  }

  /** Ms alone, from fewer samples. */
  public static Optional<Double> peak(Campaign campaign, Function<List<Trial>, List<Episode>> rig) {
    return measure(campaign, rig, samples(campaign), 0, false)
        .map(finding -> finding.margins().sensitivity());
  }

  private static int samples(Campaign campaign) {
    return SAMPLES + (int) (DEAD_TIMES * campaign.pace().deadTime());
  }

  private static Optional<Finding> measure(
      Campaign campaign,
      Function<List<Trial>, List<Episode>> rig,
      int samples,
      int lengthenings,
      boolean withNoise) {
    TrackingProblem problem = campaign.problem();
    if (!problem.hasMargins()) {
      return Optional.empty();
    }
    int runs = 2 * problem.actuators().size();
    List<Trial> trials =
        IntStream.range(0, runs * LEVELS.size())
            .mapToObj(i -> trial(campaign, LEVELS.get(i / runs), i % runs, samples, withNoise))
            .toList();
    List<Episode> episodes = rig.apply(trials);
    List<Sensitivity> found = new ArrayList<>();
    List<Double> levels = new ArrayList<>();
    List<Grade.Response> noisy = new ArrayList<>();
    for (int first = 0; first < trials.size(); first += runs) {
      List<Series> responses =
          episodes.subList(first, first + runs).stream().map(e -> response(problem, e)).toList();
      if (responses.stream()
          .allMatch(rows -> rows.rows() == samples && isOffItsLimits(problem, rows))) {
        found.add(sensitivity(problem, responses));
        levels.add(LEVELS.get(first / runs));
        Grade grade = Grade.of(problem, List.of(), trials.get(first), episodes.get(first));
        grade.responses().stream().filter(response -> response.hold() == 2).forEach(noisy::add);
      }
    }
    if (found.isEmpty()) {
      return Optional.empty();
    }
    if (lengthenings > 0 && most(found, Sensitivity::tail) > DIED_OUT) {
      return measure(campaign, rig, 3 * samples, lengthenings - 1, withNoise);
    }
    List<Sensitivity.Margins> margins =
        found.stream().flatMap(s -> IntStream.range(0, runs / 2).mapToObj(s::margins)).toList();
    double down = most(margins, Sensitivity.Margins::gainDown);
    List<Double> peaks = found.stream().map(s -> s.peak(FREQUENCIES)).toList();
    int worst = peaks.indexOf(Collections.max(peaks));
    var figures =
        new LoopMargins(
            peaks.get(worst),
            problem.service().maxSensitivity(),
            least(margins, Sensitivity.Margins::gainUp),
            down > 0 ? down : null,
            least(margins, Sensitivity.Margins::phase),
            least(margins, m -> m.delay() * campaign.conditions().step()),
            most(noisy, Grade.Response::finalError),
            most(noisy, response -> response.motion().largestMove()),
            found.size());
    return Optional.of(new Finding(figures, found.get(worst), levels.get(worst)));
  }

  /**
   * Run 2j pushes actuator j up, and the next one down. The very first may go on under noise and
   * delay.
   */
  private static Trial trial(
      Campaign campaign, double level, int run, int samples, boolean withNoise) {
    List<Double> setPoints =
        campaign.problem().track().stream().map(range -> range.at(level)).toList();
    IntToDoubleFunction push = j -> j != run / 2 ? 0 : run % 2 == 0 ? STEP : -STEP;
    List<Trial.Hold> holds =
        List.of(
            campaign.plainHold(
                setPoints, j -> 0, Math.min(samples / 2, MOST_SETTLING), MOST_SETTLING, Upset.NONE),
            campaign.plainHold(setPoints, push, samples, samples, Upset.NONE),
            campaign.plainHold(setPoints, push, 3 * SAMPLES, 3 * SAMPLES, Upset.NOISE_AND_DELAY));
    return campaign.through(run == 0 && withNoise ? holds : holds.subList(0, 2), 0);
  }

  /** The rows from the step on. */
  private static Series response(TrackingProblem problem, Episode episode) {
    List<Series> holds = episode.holds(problem);
    return holds.size() > 1 ? holds.get(1) : episode.rows().slice(0, 0);
  }

  /** With actuators to spare, some may rest on their limits. */
  private static boolean isOffItsLimits(TrackingProblem problem, Series rows) {
    return IntStream.range(0, problem.actuators().size())
            .filter(
                j -> {
                  Band range = problem.inputs().get(j);
                  return Arrays.stream(rows.column(Columns.of(problem).commands() + j))
                      .allMatch(u -> u > range.at(STEP) && u < range.at(1 - STEP));
                })
            .count()
        >= problem.track().size();
  }

  private static Sensitivity sensitivity(TrackingProblem problem, List<Series> responses) {
    int inputs = responses.size() / 2;
    double[][][] impulses = new double[inputs][inputs][responses.get(0).rows()];
    for (int pushed = 0; pushed < inputs; pushed++) {
      for (int j = 0; j < inputs; j++) {
        double[] up = responses.get(2 * pushed).column(Columns.of(problem).inputs() + j);
        double[] down = responses.get(2 * pushed + 1).column(Columns.of(problem).inputs() + j);
        double size = 2 * STEP * problem.inputs().get(j).width();
        Arrays.setAll(
            impulses[pushed][j],
            k -> (up[k] - down[k] - (k == 0 ? 0 : up[k - 1] - down[k - 1])) / size);
      }
    }
    return new Sensitivity(impulses);
  }

  private static <T> double most(List<T> items, ToDoubleFunction<T> figure) {
    return items.stream().mapToDouble(figure).max().orElse(0);
  }

  private static <T> @Nullable Double least(List<T> items, ToDoubleFunction<T> figure) {
    double least = -most(items, item -> -figure.applyAsDouble(item));
    return Double.isFinite(least) ? least : null;
  }
}
