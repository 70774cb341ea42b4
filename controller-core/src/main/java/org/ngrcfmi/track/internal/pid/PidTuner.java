package org.ngrcfmi.track.internal.pid;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.loop.LinearPlant;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.internal.EnsemblePlant;
import org.ngrcfmi.track.internal.TrialCost;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Episode;
import org.ngrcfmi.track.trial.LoopTest;
import org.ngrcfmi.track.trial.Pid;
import org.ngrcfmi.track.trial.Plant;
import org.ngrcfmi.track.trial.Trial;

/**
 * Tunes a PID for the cost, the trials and the robustness that a design was tuned for. The wide
 * search runs on the design's twin, which costs the plant nothing. A short one on the plant
 * follows, where Ms is also measured.
 */
@SuppressWarnings("deprecation")
public final class PidTuner {
  /**
   * What is searched of each loop, at its place among the loop's coordinates, between two powers of
   * ten. Gains are in ranges, and times in samples.
   */
  private record Knob(int place, double low, double high) {
    double of(double[] point, int loop) {
      return StrictMath.pow(10, low + (high - low) * point[loop * KNOBS + place]);
    }
  }

  private static final Knob GAIN = new Knob(0, -2, 2.5);
  private static final Knob INTEGRAL_TIME = new Knob(1, 0, 3.5);
  private static final Knob DERIVATIVE_TIME = new Knob(2, -1.5, 2);
  private static final Knob FILTER_TIME = new Knob(3, -1, 1.7);
  private static final Knob TRACKING_TIME = new Knob(4, 0, 3);

  /** The last coordinate is the set point's weight itself. */
  private static final int KNOBS = 6;

  private static final int MEMBERS = 20;

  /** Generations for one loop, and further ones for each other loop. */
  private static final int GENERATIONS = 25;

  private static final int MORE_GENERATIONS = 15;

  /** The design trials that count: two with opposite changes, and one in the other order. */
  private static final int TRIALS = 3;

  private static final int HOLD = 150;

  /**
   * The search on the plant ends after so many samples, which bounds its share of a run's time.
   * While every tuning loses the plant it may take more, as the design of such a plant has.
   */
  private static final int ON_PLANT = 15_000;

  private static final int WHILE_LOSING = 100_000;

  /** A tuning that loses the plant in one of the trials costs more than this. */
  private static final double LOSING = 150;

  /**
   * It starts from the twin's best, and from points that are scattered about that by these shares
   * of the knobs' ranges.
   */
  private static final List<Double> SCATTER =
      List.of(0.0, 0.02, 0.02, 0.04, 0.04, 0.08, 0.08, 0.15);

  /** They are scattered this many times as far if the plant is lost under the twin's best. */
  private static final double WIDER = 4;

  /** A gain is lowered by this share of its range at a time, which is 2.6%. */
  private static final double NOTCH = 0.0025;

  /**
   * A tuning that is too fragile by over this logarithm is not worth a trial, and ranks behind all
   * that are.
   */
  private static final double FRAGILE = 0.2;

  private static final double HOPELESS = 1e5;
  private static final int FREQUENCIES = 40;

  /** The gain of a PID that proves too fragile on the plant is lowered up to so many times. */
  private static final int RETREATS = 3;

  /** A PID with its Ms on the plant, or null if it holds no set point there. */
  public record Tuned(Pid pid, @Nullable Double sensitivity) {}

  private final TrackingDesign design;
  private final TrackingProblem problem;
  private final Campaign campaign;
  private final BiFunction<Pid, List<Trial>, List<Episode>> plant;
  private final double maxSensitivity;
  private final List<LinearPlant> linear;
  private final SimpleMatrix gains;
  private final List<Integer> pairs;
  private final List<Trial> trials;

  /** The plant's Ms over the twin's. */
  private double correction = 1;

  private final AtomicInteger spent = new AtomicInteger();

  /** {@code linear} is not empty. */
  public PidTuner(
      TrackingDesign design,
      Campaign campaign,
      List<LinearPlant> linear,
      double maxSensitivity,
      BiFunction<Pid, List<Trial>, List<Episode>> plant) {
    this.design = design;
    this.campaign = campaign;
    this.linear = linear;
    this.maxSensitivity = maxSensitivity;
    this.plant = plant;
    problem = design.problem();
    gains = linear.get(linear.size() / 2).gains();
    pairs = Pairing.of(gains);
    trials =
        IntStream.range(0, TRIALS)
            .mapToObj(
                number ->
                    campaign.design(number, HOLD + (int) (HOLD * campaign.pace().deadTime() / 20)))
            .toList();
  }

  public Tuned tune() {
    Random random = Campaign.Purpose.TUNING.random(campaign.seed(), 0);
    double[] best =
        Evolution.minimise(
                (point, bound) -> cost(point, bound, this::onTwin),
                Stream.generate(() -> random.doubles((long) pairs.size() * KNOBS).toArray())
                    .limit(MEMBERS)
                    .toList(),
                (generation, least) ->
                    generation < GENERATIONS + MORE_GENERATIONS * (pairs.size() - 1),
                random)
            .point();
    measure(best);
    best = refined(withinLimit(best), random);
    Optional<Double> peak = measure(best);
    for (int i = 0;
        i < RETREATS
            && peak.orElse(0.0) > maxSensitivity
            && !Arrays.equals(withinLimit(best), best);
        i++) {
      best = withinLimit(best);
      peak = measure(best);
    }
    return new Tuned(pid(best), peak.orElse(null));
  }

  private Optional<Double> measure(double[] point) {
    Pid pid = pid(point);
    Optional<Double> peak = LoopTest.peak(campaign, some -> plant.apply(pid, some));
    peak.ifPresent(
        measured -> correction = Math.max(0.5, Math.min(2, measured / sensitivity(pid))));
    return peak;
  }

  /**
   * The same tuning with gains that are lower by as little as keeps Ms within its limit, if any
   * are.
   */
  private double[] withinLimit(double[] start) {
    double[] point = start.clone();
    for (int i = 0; i < 100; i++) {
      if (correction * sensitivity(pid(point)) <= 0.99 * maxSensitivity) {
        return point;
      }
      IntStream.range(0, pairs.size()).forEach(loop -> point[loop * KNOBS] -= NOTCH);
    }
    return start;
  }

  private double[] refined(double[] start, Random random) {
    boolean lost = cost(start, LOSING, this::onPlant) >= LOSING;
    List<double[]> first =
        Stream.generate(() -> SCATTER)
            .limit(lost ? 2 : 1)
            .flatMap(List::stream)
            .map(
                deviation ->
                    withinLimit(Evolution.near(start, (lost ? WIDER : 1) * deviation, random)))
            .toList();
    return Evolution.minimise(
            (point, bound) -> cost(point, bound, this::onPlant),
            first,
            (generation, least) ->
                generation < GENERATIONS
                    && spent.get()
                        < (least >= LOSING ? WHILE_LOSING : lost ? WHILE_LOSING / 2 : ON_PLANT),
            random)
        .point();
  }

  private Episode onPlant(Pid pid, Trial trial) {
    Episode episode = plant.apply(pid, List.of(trial)).get(0);
    spent.addAndGet(episode.rows().rows());
    return episode;
  }

  private Episode onTwin(Pid pid, Trial trial) {
    return trial.episode(problem, this::twin, pid.on(problem, design.step()));
  }

  private double cost(double[] point, double bound, BiFunction<Pid, Trial, Episode> run) {
    Pid pid = pid(point);
    double violation = violation(pid);
    if (violation > FRAGILE) {
      return HOPELESS * (1 + violation);
    }

    double cost = TrialCost.FRAGILITY * violation;
    for (int i = 0; i < TRIALS && cost < bound; i++) {
      cost += TrialCost.of(design, trials.get(i), run.apply(pid, trials.get(i))) / TRIALS;
    }
    return cost;
  }

  /** The twin in the role of the plant. Signals that it does not predict stay where they start. */
  private Plant.Simulation twin(Plant.Conditions conditions, double[] first) {
    List<String> own = design.twin().signals();
    int[] columns = own.stream().mapToInt(problem.signals()::indexOf).toArray();
    Plant.Simulation twin =
        new EnsemblePlant(List.of(design.twin()), own.stream().map(design::startOf).toList())
            .start(conditions.with(Map.of()), Arrays.copyOf(first, problem.inputs().size()));
    double[] predicted = new double[columns.length];
    return new Plant.Simulation() {
      @Override
      public void read(double[] signals) {
        twin.read(predicted);
        IntStream.range(0, design.start().size()).forEach(s -> signals[s] = design.start().get(s));
        IntStream.range(0, columns.length).forEach(s -> signals[columns[s]] = predicted[s]);
      }

      @Override
      public boolean step(double[] inputs) {
        return twin.step(inputs);
      }
    };
  }

  /**
   * The logarithms by which Ms, and the commands' moves under the usual noise, exceed their limits.
   */
  private double violation(Pid pid) {
    int[] sensed =
        problem.track().stream()
            .mapToInt(range -> design.twin().signals().indexOf(range.name()))
            .toArray();
    double moves =
        linear.stream()
            .mapToDouble(
                one ->
                    one.noise(() -> pid.linear(design), lateness(), sensed, Service.NOISE).moves())
            .max()
            .orElseThrow();
    double violation =
        StrictMath.log(Math.max(1, correction * sensitivity(pid) / maxSensitivity))
            + StrictMath.log(Math.max(1, moves / Service.MOVES)) / 2;
    return violation < HOPELESS ? violation : HOPELESS;
  }

  private double sensitivity(Pid pid) {
    return linear.stream()
        .mapToDouble(one -> one.sensitivity(() -> pid.linear(design), lateness()).peak(FREQUENCIES))
        .max()
        .orElseThrow();
  }

  private int lateness() {
    return campaign.masters().get(0).jacobi() ? 1 : 0;
  }

  /** The gains have three digits, so that those in the report are the ones that ran. */
  private Pid pid(double[] point) {
    DoubleUnaryOperator shown = value -> Double.parseDouble(Numbers.rounded(value, 3));
    double step = design.step();
    return new Pid(
        IntStream.range(0, pairs.size())
            .mapToObj(
                s -> {
                  Band signal = problem.track().get(s);
                  Band actuator = problem.inputs().get(pairs.get(s));
                  return new Pid.Loop(
                      signal.name(),
                      actuator.name(),
                      shown.applyAsDouble(
                          Math.copySign(
                              GAIN.of(point, s) * actuator.width() / signal.width(),
                              gains.get(s, pairs.get(s)))),
                      shown.applyAsDouble(step * INTEGRAL_TIME.of(point, s)),
                      shown.applyAsDouble(step * DERIVATIVE_TIME.of(point, s)),
                      shown.applyAsDouble(step * FILTER_TIME.of(point, s)),
                      shown.applyAsDouble(point[(s + 1) * KNOBS - 1]),
                      shown.applyAsDouble(step * TRACKING_TIME.of(point, s)));
                })
            .toList());
  }
}
