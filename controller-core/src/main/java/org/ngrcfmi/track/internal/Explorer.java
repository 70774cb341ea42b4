package org.ngrcfmi.track.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/** Records a plant in open loop, and restarts it whenever it fails or leaves the region of use. */
@SuppressWarnings("deprecation")
public final class Explorer {
  /** About forty rows for each weight of the largest twin. */
  public static final int ROWS = 3000;

  /** An unstable plant ends its runs early, and this bounds the restarts. */
  private static final int MAX_RUNS = 180;

  /** The kinds of excitation repeat after six runs, so each batch has them all. */
  private static final int BATCH = 6;

  private static final int MAX_SUB_STEPS = 4096;

  /** Runs end this share of the way beyond the start and the set points. */
  private static final double BEYOND = 0.5;

  /** A run that moves this many times as far as one with finer steps is numerically unstable. */
  private static final double BLOW_UP = 3;

  private final Testbed testbed;
  private final TrackingProblem problem;
  private final List<Double> start;
  private final int seed;

  /**
   * Finds where the plant starts.
   *
   * @throws GoalNotMetException if it does not
   */
  public Explorer(Testbed testbed, double anyStep, int seed) {
    this.testbed = testbed;
    this.seed = seed;
    problem = testbed.problem();
    var conditions = new Plant.Conditions(anyStep, 1, Map.of());
    Episode first = testbed.drive(StepProbe.drives(problem, conditions, 1).subList(0, 1)).get(0);
    if (first.rows().rows() == 0) {
      throw new GoalNotMetException("the plant does not start: " + first.failure());
    }
    start = Arrays.stream(first.recorded(problem).signals().row(0)).boxed().toList();
    for (Band safe : problem.safe()) {
      double value = start.get(problem.signalOf(safe));
      if (safe.excess(value) > 0) {
        throw new InvalidInputException(
            "the plant starts with %s = %s, where it counts as failed"
                .formatted(safe.name(), Numbers.rounded(value, 6)));
      }
    }
  }

  /** Each signal before the first step. */
  public List<Double> start() {
    return start;
  }

  /**
   * The ranges of the set points, or with bands alone those bands. An open side closes as far
   * beyond the start as the edge is before it.
   */
  static List<Band> regulated(TrackingProblem problem, List<Double> start) {
    return !problem.bandsAlone()
        ? problem.track()
        : problem.keep().stream()
            .map(
                band -> {
                  double edge = Double.isFinite(band.min()) ? band.min() : band.max();
                  double width =
                      2
                          * Math.max(
                              Math.abs(start.get(problem.signalOf(band)) - edge),
                              edge == 0 ? 0.5 : 0.01 * Math.abs(edge));
                  return Double.isFinite(band.width())
                      ? band
                      : new Band(band.name(), band.clip(edge - width), band.clip(edge + width));
                })
            .toList();
  }

  /** From a tracked signal's start to its set points, and a {@code share} of that to each side. */
  static Band region(TrackingProblem problem, List<Double> start, Band range, double share) {
    double low = Math.min(range.min(), start.get(problem.signalOf(range)));
    double high = Math.max(range.max(), start.get(problem.signalOf(range)));
    return new Band(range.name(), low - share * (high - low), high + share * (high - low));
  }

  /** The fewest sub-steps at which the plant's own solver is stable, doubled for a margin. */
  public int subSteps(double step) {
    for (int count = 1; count < MAX_SUB_STEPS; count *= 2) {
      List<Episode> runs =
          testbed.drive(
              Stream.of(count, 8 * count)
                  .map(n -> new Plant.Conditions(step, n, Map.of()))
                  .map(
                      c ->
                          new Drive(
                              c,
                              Excitation.inputs(problem, step, seed, 0).slice(0, 100),
                              List.of()))
                  .toList());
      if (!blowsUp(runs.get(0).rows(), runs.get(1).rows())) {
        return count == 1 ? 1 : 2 * count;
      }
    }
    return MAX_SUB_STEPS;
  }

  /**
   * Random runs from the start, until they have {@code wanted} rows.
   *
   * @param done how many runs the plant has had, whose inputs are not to be repeated
   * @throws GoalNotMetException if the plant fails too soon to learn from
   */
  public List<Run> explore(Plant.Conditions conditions, int wanted, int done) {
    List<Band> fence =
        Stream.concat(
                problem.safe().stream(),
                regulated(problem, start).stream()
                    .map(range -> region(problem, start, range, BEYOND)))
            .toList();
    List<Run> runs = new ArrayList<>();
    String failure = "";
    int rows = 0;
    for (int first = done; first < done + MAX_RUNS && rows < wanted; first += BATCH) {
      List<Drive> drives =
          IntStream.range(first, first + BATCH)
              .mapToObj(
                  n ->
                      new Drive(
                          conditions.inSeason(
                              problem, Campaign.Purpose.EXCITATION.random(seed, (1 << 20) + n)),
                          Excitation.inputs(problem, conditions.step(), seed, n),
                          fence))
              .toList();
      for (Episode episode : testbed.drive(drives)) {
        failure = requireNonNullElse(episode.failure(), failure);
        if (episode.rows().rows() > 2) {
          runs.add(episode.recorded(problem));
          rows += episode.rows().rows() - 1;
        }
      }
    }
    if (rows < wanted / 5) {
      throw new GoalNotMetException(
          "at a step of %s s every run ends within a few samples (%s); give a shorter plant.step"
              .formatted(Numbers.plain(conditions.step()), failure));
    }
    return runs;
  }

  /**
   * A plant that is unstable itself moves far in both runs, so their whole motions are compared.
   */
  private boolean blowsUp(Series coarse, Series fine) {
    if (coarse.rows() < fine.rows() / 2) {
      return true;
    }
    return IntStream.range(0, start.size())
        .anyMatch(
            s -> {
              double usual = motion(fine, s);
              return usual > 0 && motion(coarse, s) > BLOW_UP * usual;
            });
  }

  private double motion(Series rows, int signal) {
    return Arrays.stream(rows.column(signal))
        .map(v -> Math.abs(v - start.get(signal)))
        .max()
        .orElse(0);
  }
}
