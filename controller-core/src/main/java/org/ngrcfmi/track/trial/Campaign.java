package org.ngrcfmi.track.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Requirement;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.track.trial.HoldSchedule.Length;

/**
 * Draws trials. Each depends on nothing but the seed, its purpose and its number.
 *
 * @param startRanges initial states that each trial draws anew
 * @param hold seconds that each set point of the verdict's trials is held; null until it is met
 * @param upsets whether trials end with an {@link Upset}
 * @deprecated Internal. It keeps working for programs written against 0.2.0, and new ones need only
 *     the designers, {@code FmuTestbed.verify} and the verdict.
 */
@Deprecated(since = "0.3.0")
public record Campaign(
    TrackingProblem problem,
    Plant.Conditions conditions,
    List<Parameter> parameters,
    List<Band> startRanges,
    List<Trial.Master> masters,
    @Nullable Double hold,
    int seed,
    boolean upsets,
    Pace pace) {
  /** The hold in which the offsets arrive, and the disturbances jump. */
  public static final int JUMP_HOLD = 2;

  /** The most samples of a hold whose length the user gives. */
  public static final int MAX_HOLD = 100_000;

  /** The offset on each command, as a share of its actuator's range. */
  public static final double LOAD = 0.02;

  /** Design meets this much more change and load than the verdict asks for. */
  private static final double MARGIN = 1.2;

  /**
   * The dither's share of a range: above the load, and small enough not to lose an unstable plant.
   */
  private static final double DITHER = 0.03;

  /** A hold lasts for at least a dozen rise times, and is given up after nearly four hundred. */
  private static final int SHORTEST_HOLD = 100;

  private static final int LONGEST_HOLD = 3000;

  /** A hold of a learning run may last this many times its usual length. */
  private static final int PATIENCE = 3;

  /** Design meets a dead time that is longer by this share. */
  private static final double DEAD_TIME_ERROR = 0.2;

  /** The least samples of a verdict's last hold, and of a screening's. */
  private static final int LAST_HOLD = 600;

  private static final int LAST_SCREENED = 200;

  /**
   * The samples of a course: a few periods of a profile, or with bands alone, seven horizons in the
   * verdict and four in design.
   */
  private static final int PROFILE = 240;

  private static final int BAND_COURSE = 672;
  private static final int SHORT_BAND_COURSE = 400;

  /**
   * A cost is flat over much of a command's range, so the first run for its twin needs a wider
   * dither. Later ones show ever more of what the law itself does.
   */
  private static final double BAND_DITHER = 0.15;

  /** Two in every so many trials have the long hold, which costs as much as several trials. */
  private static final int LONG_EVERY = 25;

  /** It may be doubled three times while anything may be diverging. */
  private static final int LONG_PATIENCE = 8;

  /** What a run is for. No two purposes share a random number. */
  public enum Purpose {
    EXCITATION(1),
    LEARNING(2),
    DESIGN(3),
    SCREENING(4),
    VALIDATION(5),
    VERDICT(6),
    TUNING(7),
    MARGINS(8);

    private final int code;

    Purpose(int code) {
      this.code = code;
    }

    public Random random(int seed, int number) {
      long key = ((long) seed << 32) | ((long) code << 28) | number;
      return new Random(new SplittableRandom(key).nextLong());
    }
  }

  /** A campaign as release 0.2.0 drew it, with no upsets. */
  public Campaign(
      TrackingProblem problem,
      Plant.Conditions conditions,
      List<Parameter> parameters,
      List<Band> startRanges,
      List<Trial.Master> masters,
      @Nullable Double hold,
      int seed) {
    this(problem, conditions, parameters, startRanges, masters, hold, seed, false, Pace.UNKNOWN);
  }

  /** This campaign with upsets, on a plant of this pace. */
  public Campaign inService(Pace found) {
    return new Campaign(
        problem, conditions, parameters, startRanges, masters, hold, seed, true, found);
  }

  public Campaign withUpsets(boolean wanted) {
    return new Campaign(
        problem, conditions, parameters, startRanges, masters, hold, seed, wanted, pace);
  }

  /** The further samples of delay that design meets: one, and the error in the dead time. */
  public int lateness() {
    return 1 + (int) Math.round(DEAD_TIME_ERROR * pace.deadTime());
  }

  /**
   * A trial as the verdict takes them. The first ones change one parameter at a time, to each end.
   * The others change all, along a random direction. The last hold is longer, and in some long
   * beside the slowest motion. A further one brings each of the upsets in turn. The first two go
   * through the whole duty as it is, and the others through variations of it.
   */
  public Trial verdict(int number) {
    boolean asGiven = number <= 1 && problem.operation().duty() != null;
    Trial trial =
        full(
            Purpose.VERDICT.random(seed, number),
            number,
            1,
            1,
            LAST_HOLD,
            asGiven ? 0 : problem.bandsAlone() ? BAND_COURSE : PROFILE);
    if (number % LONG_EVERY > 1 || problem.bandsAlone()) {
      return trial;
    }
    List<Trial.Hold> holds = new ArrayList<>(trial.holds());
    int at = holds.size() - (upsets ? 2 : 1);
    Trial.Hold last = holds.get(at);
    int samples = Math.max(last.shortest(), pace.longHold());
    holds.set(
        at,
        new Trial.Hold(
            last.setPoints(),
            last.loads(),
            last.disturbances(),
            samples,
            LONG_PATIENCE * samples,
            last.window(),
            Upset.NONE,
            null,
            true,
            Map.of(),
            null));
    return trial.through(holds);
  }

  /** The parameters that the verdict changes in so many trials. */
  public List<Parameter> tried(int trials) {
    return parameters.subList(0, Math.min(parameters.size(), (trials + 1) / 2));
  }

  /** A trial like the verdict's but a little harder, by which design checks its own result. */
  public Trial screening(int attempt, int number) {
    // Travel is an average, so it needs as much time at rest as the verdict has.
    boolean travel =
        problem.requirements().stream().anyMatch(one -> one.kind() == Requirement.Kind.TRAVEL);
    return full(
        Purpose.SCREENING.random(seed, (attempt << 16) + number),
        number,
        2,
        MARGIN,
        travel ? LAST_HOLD : LAST_SCREENED,
        shortCourse());
  }

  /** The user's hold, if there is one. Noise needs a longer window to average out. */
  private Length length(int shortest, int longest, boolean noisy) {
    int window = noisy ? 100 : 40;
    if (hold == null) {
      return new Length(shortest, longest, window);
    }
    int samples = (int) Math.max(2, Math.min(MAX_HOLD, Math.round(hold / conditions.step())));
    return new Length(samples, samples, Math.max(1, Math.min(window, samples / 10)));
  }

  /** The first trials go through the ends of the parameters {@code passes} times. */
  private Trial full(Random random, int number, int passes, double size, int lastHold, int course) {
    Length usual = length(SHORTEST_HOLD, LONGEST_HOLD, problem.noisy());
    Length last = length(lastHold, LONGEST_HOLD, problem.noisy());
    double[] direction = direction(random);
    int end = number / passes;
    if (end < 2 * parameters.size()) {
      Arrays.setAll(direction, i -> i != end / 2 ? 0 : end % 2 == 0 ? 1 : -1);
    }
    Plant.Conditions changed = changed(direction, size, random);
    var schedule = new HoldSchedule(this, random);
    List<Trial.Hold> holds =
        schedule.holds(number, size * LOAD, List.of(usual, usual, usual, usual, last), course);
    if (upsets && !problem.bandsAlone()) {
      // Each upset meets both orders, since the order changes with every second trial.
      Upset upset =
          List.of(Upset.HANDOVER, Upset.SPIKE, Upset.DROPOUT, Upset.NOISE_AND_DELAY)
              .get((number + number / 4) % 4);
      holds.add(
          schedule.upset(
              holds.get(holds.size() - 1),
              upset,
              length(
                  2 * SHORTEST_HOLD,
                  LONGEST_HOLD,
                  upset == Upset.NOISE_AND_DELAY || problem.noisy())));
    }
    return new Trial(
        changed,
        List.copyOf(holds),
        master(passes > 1 ? number : number / 2 + number),
        Trial.Stress.NONE,
        random.nextLong());
  }

  /**
   * A trial for margins: to both ends of each range and back to the middle, on a plant with one
   * change.
   *
   * @param longest the most samples that a set point may take
   */
  public Trial changed(int number, Change change, int longest) {
    Random random = Purpose.MARGINS.random(seed, number);
    List<Double> loads =
        problem.actuators().stream().map(a -> change.load() * (a.max() - a.min())).toList();
    Length length =
        length(Math.min(SHORTEST_HOLD, longest), longest, problem.noisy() || change.noise() > 0);
    List<Trial.Hold> holds =
        DoubleStream.of(0, 1, 0.5)
            .mapToObj(
                share ->
                    length.of(
                        problem.track().stream().map(range -> range.at(share)).toList(),
                        loads,
                        disturbancesAtRest()))
            .toList();
    Map<String, Double> values = new HashMap<>(change.values());
    startRanges.forEach(range -> values.put(range.name(), range.at(random.nextDouble())));
    return new Trial(
        conditions.with(values),
        holds,
        master(number),
        new Trial.Stress(1, 0, 0, change.noise(), change.delay()),
        random.nextLong());
  }

  /** A short and harder trial, by which designs are compared. */
  public Trial design(int number, int longest) {
    Random random = Purpose.DESIGN.random(seed, number);
    int window = problem.noisy() ? 50 : 20;
    double[] direction = direction(Purpose.DESIGN.random(seed, (1 << 20) + number / 2));
    if (problem.bandsAlone() && number >= 4) {
      // The changed plants show what keeps the band, and the exact one what saves most.
      return new Trial(
          conditions.with(middleStart()).inSeason(problem, random),
          new HoldSchedule(this, random)
              .holds(number, 0, List.of(new Length(1, 1, 1)), BAND_COURSE),
          master(0),
          Trial.Stress.NONE,
          random.nextLong());
    }
    boolean stressed = number % 4 == 3 && problem.hasMargins();
    double size = (number % 2 == 0 ? 1 : -1) * (stressed ? 0.5 : MARGIN);
    return new Trial(
        changed(direction, size, random),
        new HoldSchedule(this, random)
            .holds(
                number,
                MARGIN * LOAD,
                Collections.nCopies(4, new Length(30, longest, window)),
                shortCourse()),
        number % 4 == 2 ? master(1) : master(0),
        !stressed
            ? Trial.Stress.NONE
            : number % 8 == 3
                ? new Trial.Stress(1.2, 0, 0)
                : new Trial.Stress(1, 0, 0, 0, lateness()),
        random.nextLong());
  }

  /**
   * A trial through given set points, with no load.
   *
   * @param number 0 for the unchanged plant, and else the plant of that design trial
   */
  public Trial through(List<Trial.Hold> holds, int number) {
    Trial drawn = design(Math.max(0, number - 1), 1);
    return new Trial(
        number == 0 ? conditions.with(middleStart()) : drawn.conditions(),
        holds,
        master(0),
        Trial.Stress.NONE,
        drawn.seed());
  }

  /**
   * A trial's parameters against the model's, such as "m +10%" under "m". The largest changes come
   * first.
   */
  public Map<String, String> changes(Trial trial) {
    ToDoubleFunction<Parameter> share =
        p -> trial.conditions().values().getOrDefault(p.name(), p.value()) / p.value() - 1;
    Map<String, String> changes = new LinkedHashMap<>();
    parameters.stream()
        .filter(p -> share.applyAsDouble(p) != 0)
        .sorted(Comparator.comparingDouble(p -> -Math.abs(share.applyAsDouble(p))))
        .forEach(
            p ->
                changes.put(
                    p.name(),
                    p.name()
                        + (share.applyAsDouble(p) > 0 ? " +" : " ")
                        + Numbers.percent(share.applyAsDouble(p))));
    return changes;
  }

  private Map<String, Double> middleStart() {
    return startRanges.stream().collect(Collectors.toMap(Band::name, range -> range.at(0.5)));
  }

  /** A hold in which the disturbances rest. {@code loads} are shares of the actuators' ranges. */
  public Trial.Hold plainHold(
      List<Double> setPoints, IntToDoubleFunction loads, int shortest, int longest, Upset upset) {
    return new Trial.Hold(
            setPoints,
            IntStream.range(0, problem.actuators().size())
                .mapToObj(j -> loads.applyAsDouble(j) * problem.inputs().get(j).width())
                .toList(),
            disturbancesAtRest(),
            shortest,
            longest,
            shortest / 2)
        .with(upset);
  }

  /** The measured disturbances and the loads, as the plant starts. */
  public List<Double> disturbancesAtRest() {
    return Arrays.stream(problem.drivenAtRest()).skip(problem.actuators().size()).boxed().toList();
  }

  /** A run of the unchanged plant with dither, to learn from or to check a twin against. */
  public Trial dithered(Purpose purpose, int number, int samples) {
    Random random = purpose.random(seed, number);
    var schedule = new HoldSchedule(this, random);
    if (problem.bandsAlone()) {
      return new Trial(
          conditions.inSeason(problem, random),
          schedule.holds(number, 0, List.of(new Length(1, 1, 1)), BAND_COURSE),
          master(0),
          new Trial.Stress(1, 0, BAND_DITHER / (1 + number * number)),
          random.nextLong());
    }
    List<Trial.Hold> holds = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      int length = samples / 2 + random.nextInt(samples);
      List<Double> setPoints =
          problem.track().stream().map(r -> r.clip(r.at(1.4 * random.nextDouble() - 0.2))).toList();
      // A gentle controller gets the time to arrive, or its twin would never see the range's ends.
      int longest = purpose == Purpose.LEARNING ? PATIENCE * length : length;
      holds.add(
          new Trial.Hold(
              setPoints,
              schedule.offsets(0),
              schedule.jumped(number % 2 == 1),
              length,
              longest,
              1));
    }
    double dither = DITHER * (number % 2 == 0 ? 1 : 0.3);
    if (Courses.areWanted(problem)) {
      holds.add(
          new Courses(problem, conditions.step(), random)
              .hold(holds.get(holds.size() - 1), PROFILE));
    }
    return new Trial(
        conditions.inSeason(problem, random),
        holds,
        master(0),
        new Trial.Stress(1, 0, dither),
        random.nextLong());
  }

  private double[] direction(Random random) {
    double[] direction =
        DoubleStream.generate(random::nextGaussian).limit(parameters.size()).toArray();
    double length = Math.sqrt(Arrays.stream(direction).map(x -> x * x).sum());
    return Arrays.stream(direction).map(x -> x / length).toArray();
  }

  private Plant.Conditions changed(double[] direction, double size, Random random) {
    Map<String, Double> values = new HashMap<>();
    for (int i = 0; i < direction.length; i++) {
      Parameter parameter = parameters.get(i);
      if (direction[i] != 0) {
        values.put(parameter.name(), parameter.at(size * direction[i]));
      }
    }
    startRanges.forEach(range -> values.put(range.name(), range.at(random.nextDouble())));
    return conditions.with(values).inSeason(problem, random);
  }

  private int shortCourse() {
    return problem.bandsAlone() ? SHORT_BAND_COURSE : PROFILE;
  }

  private Trial.Master master(int number) {
    return masters.get(number % masters.size());
  }
}
