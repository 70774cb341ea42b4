package org.ngrcfmi.track.internal.pid;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Service;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.control.internal.loop.LinearLoop;
import org.ngrcfmi.control.internal.loop.LinearPlant;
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
  private final Family family;
  private final List<Trial> trials;

  /** The plant's Ms over the twin's. */
  private double correction = 1;

  private final AtomicInteger spent = new AtomicInteger();

  private PidTuner(
      Family family,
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
    this.family = family;
    trials =
        IntStream.range(0, TRIALS)
            .mapToObj(
                number ->
                    campaign.design(number, HOLD + (int) (HOLD * campaign.pace().deadTime() / 20)))
            .toList();
  }

  /** Nothing if the twin can rest at no set point, or if one loop cannot keep the bands. */
  public static Optional<Tuned> tune(
      TrackingDesign design,
      Campaign campaign,
      double maxSensitivity,
      BiFunction<Pid, List<Trial>, List<Episode>> plant) {
    List<LinearPlant> linear =
        LinearLoop.across(design.tables()).stream().map(LinearLoop::plant).toList();
    Optional<Family> family =
        design.problem().bandsAlone()
            ? Family.ofBand(design)
            : linear.isEmpty()
                ? Optional.empty()
                : Optional.of(Family.ofSetPoints(design, linear.get(linear.size() / 2).gains()));
    return family.map(
        one -> new PidTuner(one, design, campaign, linear, maxSensitivity, plant).tune());
  }

  private Tuned tune() {
    Random random = Campaign.Purpose.TUNING.random(campaign.seed(), 0);
    double[] best =
        Evolution.minimise(
                (point, bound) -> cost(point, bound, this::onTwin),
                Stream.generate(
                        () -> random.doubles((long) family.loops() * Family.KNOBS).toArray())
                    .limit(MEMBERS)
                    .toList(),
                (generation, least) ->
                    generation < GENERATIONS + MORE_GENERATIONS * (family.loops() - 1),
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
      IntStream.range(0, family.loops()).forEach(loop -> point[loop * Family.KNOBS] -= NOTCH);
    }
    return start;
  }

  private double[] refined(double[] start, Random random) {
    boolean lost =
        cost(start, TrialCost.losing(problem), this::onPlant) >= TrialCost.losing(problem);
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
                        < (least >= TrialCost.losing(problem)
                            ? WHILE_LOSING
                            : lost || problem.bandsAlone() ? WHILE_LOSING / 2 : ON_PLANT),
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
            .orElse(0);
    double violation =
        StrictMath.log(Math.max(1, correction * sensitivity(pid) / maxSensitivity))
            + StrictMath.log(Math.max(1, moves / Service.MOVES)) / 2;
    return violation < HOPELESS ? violation : HOPELESS;
  }

  private double sensitivity(Pid pid) {
    return linear.stream()
        .mapToDouble(one -> one.sensitivity(() -> pid.linear(design), lateness()).peak(FREQUENCIES))
        .max()
        .orElse(0);
  }

  private int lateness() {
    return campaign.masters().get(0).jacobi() ? 1 : 0;
  }

  private Pid pid(double[] point) {
    return family.pids().apply(point);
  }
}
