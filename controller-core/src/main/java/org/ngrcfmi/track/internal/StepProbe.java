package org.ngrcfmi.track.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.plan.GoalNotMetException;
import org.ngrcfmi.track.trial.Drive;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Testbed;

/**
 * Finds a plant's time scale from step responses. Each actuator goes to its max in one run and to
 * its min in another. Their difference is free of the plant's own drift, and the time in which it
 * covers half of a tracked signal's range says how fast that signal can be moved.
 */
public final class StepProbe {
  private static final int SAMPLES = 100;
  private static final double SHORTEST = 1e-8;
  private static final double LONGEST = 1e5;
  private static final int SAMPLES_PER_RISE = 8;
  private static final int MAX_SUB_STEPS = 10_000;

  /** A response that grows by less than this in a hundred times the time has come to rest. */
  private static final double PLATEAU = 1.3;

  /** The share of its rise at which a response counts as begun. */
  private static final double ONSET = 0.02;

  /** The search gives up once runs take this long and nothing has moved. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /**
   * What the responses showed.
   *
   * @param delay seconds before the slowest tracked signal begins to answer
   */
  public record Finding(double step, double delay) {}

  /**
   * A tracked signal's largest difference so far, at each sample; {@code broken} if it ends early.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Response(double step, double[] sizes, boolean broken) {
    double peak() {
      return sizes.length == 0 ? 0 : sizes[sizes.length - 1];
    }

    double timeOf(double size) {
      for (int i = 1; i < sizes.length; i++) {
        if (sizes[i] >= size) {
          return step * (i - (sizes[i] - size) / (sizes[i] - sizes[i - 1]));
        }
      }
      return Double.NaN;
    }
  }

  private final Testbed testbed;
  private final TrackingProblem problem;
  private final double[] spans;
  private final double grid;
  private final Map<List<Integer>, Double> jumps = new HashMap<>();

  /** {@code grid} is what every step must be a multiple of, or 0. */
  public StepProbe(Testbed testbed, List<Double> start, double grid) {
    this.testbed = testbed;
    this.grid = grid;
    problem = testbed.problem();
    spans = spans(problem, start);
  }

  /**
   * For each tracked signal, the mean of its range and of its way from the start to the far end.
   */
  static double[] spans(TrackingProblem problem, List<Double> start) {
    return problem.track().stream()
        .mapToDouble(
            r -> Math.sqrt(r.width() * (r.width() + r.excess(start.get(problem.signalOf(r))))))
        .toArray();
  }

  /** The nearest of 1, 2 and 5 times a power of ten, or the nearest multiple of a grid. */
  public static double rounded(double step, double grid) {
    if (grid > 0) {
      return Double.parseDouble(Numbers.plain(grid * Math.max(1, Math.round(step / grid))));
    }
    int power = (int) Math.floor(StrictMath.log10(step));
    double digit = step / Double.parseDouble("1e" + power);
    return Double.parseDouble(
        (digit < 1.42 ? 1 : digit < 3.17 ? 2 : digit < 7.08 ? 5 : 10) + "e" + power);
  }

  /** Two runs for each actuator, which take it to its max and to its min. */
  static List<Drive> drives(TrackingProblem problem, Plant.Conditions conditions, int samples) {
    List<Drive> drives = new ArrayList<>();
    for (int j = 0; j < 2 * problem.actuators().size(); j++) {
      Actuator actuator = problem.actuators().get(j / 2);
      double[] levels = problem.resting().stream().mapToDouble(Double::doubleValue).toArray();
      levels[j / 2] = j % 2 == 0 ? actuator.max() : actuator.min();
      Series inputs =
          Excitation.limited(problem, conditions.step(), Series.repeat(samples, levels));
      drives.add(new Drive(conditions, inputs, List.of()));
    }
    return drives;
  }

  /**
   * Tries ever longer steps until every tracked signal has answered.
   *
   * @throws GoalNotMetException if one never does
   */
  public Finding find() {
    List<List<Response>> levels = new ArrayList<>();
    double[] rises = new double[spans.length];
    double delay = 0;
    int subSteps = 1;
    double step = grid > 0 ? grid : SHORTEST;
    for (boolean quick = true; quick && step < 5 * LONGEST; step = rounded(10 * step, grid)) {
      long began = System.nanoTime();
      List<Response> responses = respond(step, subSteps);
      // What looks like an answer may be the plant's own solver going unstable.
      while (grid == 0 && subSteps < MAX_SUB_STEPS && answers(responses, rises)) {
        List<Response> finer = respond(step, 10 * subSteps);
        if (agree(responses, finer)) {
          break;
        }
        subSteps *= 10;
        responses = finer;
      }
      levels.add(responses);
      for (int s = 0; s < spans.length; s++) {
        int signal = s;
        List<Response> own = levels.stream().map(level -> level.get(signal)).toList();
        double size = rises[s] > 0 ? 0 : riseSize(own, spans[s] / 2);
        if (size > 0) {
          rises[s] = firstTime(own, size);
          delay = Math.max(delay, firstTime(own, ONSET * size));
        }
      }
      if (Arrays.stream(rises).allMatch(rise -> rise > 0)) {
        return new Finding(step(rises), delay);
      }
      subSteps = subSteps > 1 ? Math.min(MAX_SUB_STEPS, 10 * subSteps) : 1;
      quick = System.nanoTime() - began < PATIENCE.toNanos();
    }
    return unanswered(rises, delay, SAMPLES * step / 10);
  }

  /** A signal that follows its inputs at once has no time scale, and takes any step. */
  private Finding unanswered(double[] rises, double delay, double seconds) {
    for (int s = 0; s < rises.length; s++) {
      int signal = s;
      if (rises[s] == 0
          && jumps.entrySet().stream()
              .noneMatch(j -> j.getKey().get(0) == signal && j.getValue() != 0)) {
        throw new GoalNotMetException(
            "no actuator moves %s within %s s; check the signal and the actuators"
                .formatted(problem.track().get(s).name(), Numbers.rounded(seconds, 3)));
      }
    }
    double[] timed = Arrays.stream(rises).filter(rise -> rise > 0).toArray();
    return new Finding(timed.length > 0 ? step(timed) : rounded(1, grid), delay);
  }

  /** The fastest signal sets the step, unless the slowest would then take too many samples. */
  private double step(double[] rises) {
    double fastest = Arrays.stream(rises).min().orElseThrow();
    double slowest = Arrays.stream(rises).max().orElseThrow();
    return rounded(
        Math.max(
            fastest / SAMPLES_PER_RISE, Math.min(fastest / 2, slowest / (5 * SAMPLES_PER_RISE))),
        grid);
  }

  /** The size whose time is the rise time: {@code wanted}, less if it is out of reach, or 0. */
  private static double riseSize(List<Response> levels, double wanted) {
    Response last = levels.get(levels.size() - 1);
    if (last.peak() >= wanted) {
      return wanted;
    }
    if (last.broken()) {
      return last.peak();
    }
    boolean rests =
        levels.size() > 2 && last.peak() < PLATEAU * levels.get(levels.size() - 3).peak();
    return rests && last.peak() > 1e-6 * wanted ? last.peak() / 2 : 0;
  }

  private static double firstTime(List<Response> levels, double size) {
    return levels.stream()
        .mapToDouble(level -> level.timeOf(size))
        .filter(time -> time > 0)
        .findFirst()
        .orElseThrow();
  }

  private boolean answers(List<Response> responses, double[] rises) {
    return IntStream.range(0, spans.length)
        .anyMatch(
            s ->
                rises[s] == 0
                    && (responses.get(s).broken() || responses.get(s).peak() >= spans[s] / 2));
  }

  private boolean agree(List<Response> coarse, List<Response> fine) {
    return IntStream.range(0, spans.length)
        .allMatch(
            s -> lasts(fine.get(s), s) <= 1.5 * lasts(coarse.get(s), s) + coarse.get(s).step());
  }

  private double lasts(Response response, int signal) {
    double crossing = response.timeOf(spans[signal] / 2);
    return crossing > 0
        ? crossing
        : response.step() * response.sizes().length * (response.broken() ? 1 : 2);
  }

  private List<Response> respond(double step, int subSteps) {
    var conditions = new Plant.Conditions(step, subSteps, Map.of());
    List<Episode> runs = testbed.drive(drives(problem, conditions, SAMPLES + 1));
    List<Response> responses = new ArrayList<>();
    for (int s = 0; s < spans.length; s++) {
      int column = problem.signalOf(problem.track().get(s));
      double[] sizes = new double[SAMPLES + 1];
      int rows = runs.stream().mapToInt(run -> run.rows().rows()).min().orElseThrow();
      for (int j = 0; rows > 1 && j < runs.size(); j += 2) {
        double[] up = runs.get(j).rows().column(column);
        double[] down = runs.get(j + 1).rows().column(column);
        double jump = jumps.computeIfAbsent(List.of(s, j), key -> grid > 0 ? 0 : up[1] - down[1]);
        for (int i = 1; i < rows; i++) {
          double size = Math.abs(up[i] - down[i] - jump);
          sizes[i] = Math.max(size, Math.max(sizes[i], sizes[i - 1]));
        }
      }
      responses.add(new Response(step, Arrays.copyOf(sizes, rows), rows <= SAMPLES));
    }
    return responses;
  }
}
