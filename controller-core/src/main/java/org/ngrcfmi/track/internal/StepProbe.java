package org.ngrcfmi.track.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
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
@SuppressWarnings("deprecation")
public final class StepProbe {
  /** Each level has ten times the step of the last, so two levels see any rise in detail. */
  private static final int SAMPLES = 100;

  /** From power electronics to buildings, in seconds. */
  private static final double SHORTEST = 1e-8;

  private static final double LONGEST = 1e5;

  /** The rule of thumb for sampled control is four to ten. */
  private static final int SAMPLES_PER_RISE = 8;

  /** These bound a level's work: the sub-steps in a sample, and the steps of a fixed-step plant. */
  private static final int MAX_SUB_STEPS = 10_000;

  private static final int MAX_GRID_STEPS = 100_000;

  /** A response that grows by less than this in a hundred times the time has come to rest. */
  private static final double PLATEAU = 1.3;

  /** The share of its rise at which a response counts as begun. */
  private static final double ONSET = 0.02;

  /** The search ends once every signal that moves has stayed at rest for this many levels. */
  private static final int RESTING_LEVELS = 4;

  /** It also ends if nothing at all has moved in this many seconds, which is over a day. */
  private static final double LONGEST_DEAD_TIME = 1e5;

  /** A difference below this share of a signal's size may be rounding. */
  private static final double ROUNDING = 1e-12;

  /**
   * What the responses showed.
   *
   * @param delay seconds before the slowest tracked signal begins to answer
   */
  public record Finding(double step, double delay) {}

  /** A signal's largest difference so far, at each sample; {@code broken} if it ends early. */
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
  private final List<Band> regulated;
  private final double[] spans;
  private final double grid;
  private final Map<List<Integer>, Double> jumps = new HashMap<>();

  /** {@code grid} is what every step must be a multiple of, or 0. */
  public StepProbe(Testbed testbed, List<Double> start, double grid) {
    this.testbed = testbed;
    this.grid = grid;
    problem = testbed.problem();
    regulated = Explorer.regulated(problem, start);
    spans = spans(problem, start);
  }

  /**
   * For each tracked signal, the mean of its range and of its way from the start to the far end.
   */
  static double[] spans(TrackingProblem problem, List<Double> start) {
    return Explorer.regulated(problem, start).stream()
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
      double[] levels = problem.drivenAtRest();
      levels[j / 2] = j % 2 == 0 ? actuator.max() : actuator.min();
      Series inputs =
          Excitation.limited(problem, conditions.step(), Series.repeat(samples, levels));
      drives.add(new Drive(conditions, inputs, List.of()));
    }
    return drives;
  }

  /**
   * Tries ever longer steps until every tracked signal has answered. The number of steps bounds the
   * work, so the result is the same on any machine.
   *
   * @param least a step up to which the search goes in any case
   * @throws GoalNotMetException if one never does
   */
  public Finding find(double least) {
    List<List<Response>> levels = new ArrayList<>();
    double[] rises = new double[spans.length];
    double delay = 0;
    int subSteps = 1;
    double step = grid > 0 ? grid : SHORTEST;
    for (boolean hopeful = true; hopeful; step = rounded(10 * step, grid)) {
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
        int signal = column(s);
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
      boolean affordable = step < LONGEST / 2 && (grid == 0 || step < MAX_GRID_STEPS * grid / 2);
      hopeful = step < least || (affordable && !isOver(levels, SAMPLES * step));
    }
    return unanswered(rises, delay, SAMPLES * step / 10);
  }

  private int column(int tracked) {
    return problem.signalOf(regulated.get(tracked));
  }

  /** Whether longer runs can show nothing new. */
  private static boolean isOver(List<List<Response>> levels, double seconds) {
    List<Response> last = levels.get(levels.size() - 1);
    if (last.stream().allMatch(response -> response.peak() == 0)) {
      return seconds >= LONGEST_DEAD_TIME;
    }
    int before = levels.size() - 1 - RESTING_LEVELS;
    return before >= 0
        && IntStream.range(0, last.size())
            .allMatch(s -> last.get(s).peak() <= PLATEAU * levels.get(before).get(s).peak());
  }

  /** A signal that follows its inputs at once has no time scale, and takes any step. */
  private Finding unanswered(double[] rises, double delay, double seconds) {
    for (int s = 0; s < rises.length; s++) {
      int signal = column(s);
      if (rises[s] == 0
          && jumps.entrySet().stream()
              .noneMatch(j -> j.getKey().get(0) == signal && j.getValue() != 0)) {
        throw new GoalNotMetException(
            "no actuator moves %s within %s s; check the signal and the actuators, or give plant.step if its dead time is longer"
                .formatted(regulated.get(s).name(), Numbers.rounded(seconds, 3)));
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
                    && (responses.get(column(s)).broken()
                        || responses.get(column(s)).peak() >= spans[s] / 2));
  }

  private boolean agree(List<Response> coarse, List<Response> fine) {
    return IntStream.range(0, spans.length)
        .allMatch(
            s ->
                lasts(fine.get(column(s)), s)
                    <= 1.5 * lasts(coarse.get(column(s)), s) + coarse.get(0).step());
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
    for (int column = 0; column < problem.signals().size(); column++) {
      double[] sizes = new double[SAMPLES + 1];
      int rows = runs.stream().mapToInt(run -> run.rows().rows()).min().orElseThrow();
      for (int j = 0; rows > 1 && j < runs.size(); j += 2) {
        double[] up = runs.get(j).rows().column(column);
        double[] down = runs.get(j + 1).rows().column(column);
        double jump =
            jumps.computeIfAbsent(List.of(column, j), key -> grid > 0 ? 0 : up[1] - down[1]);
        for (int i = 1; i < rows; i++) {
          double difference = Math.abs(up[i] - down[i] - jump);
          double size = difference > ROUNDING * Math.abs(up[i]) ? difference : 0;
          sizes[i] = Math.max(size, Math.max(sizes[i], sizes[i - 1]));
        }
      }
      responses.add(new Response(step, Arrays.copyOf(sizes, rows), rows <= SAMPLES));
    }
    return responses;
  }
}
