package org.ngrcfmi.learn.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.learn.internal.fit.Shooting.Fit;
import org.ngrcfmi.learn.internal.validation.CrossValidation;
import org.ngrcfmi.twin.FeatureLibrary;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.FeatureMap.Joint;
import org.ngrcfmi.twin.FeatureRequest;
import org.ngrcfmi.twin.JointLibrary;
import org.ngrcfmi.twin.Trainer;
import org.ngrcfmi.twin.Twin;
import org.ngrcfmi.twin.internal.RidgeRegression;

/**
 * Refits a twin to noisy recordings by its free runs. In a one-step fit the noise enters the
 * features and biases the weights; in a free run it does not, and slow drifts show.
 *
 * <p>Each Gauss-Newton step is linearised in a map that is one order wider in every way. Its factor
 * gives the step and the marginal likelihood of every map within, so the orders are chosen anew.
 */
public final class OutputErrorFit {
  private static final JointLibrary LIBRARY = new JointLibrary();
  private static final int MAX_WEIGHTS = 420;
  private static final int MAX_ROUNDS = 14;
  private static final int SHORT_ROUNDS = 3;
  private static final int MAX_WIDE_ROUNDS = 6;

  /** A step that lowers the squared error by less than this share is the last. */
  private static final double SETTLED = 0.01;

  private static final double MAX_MISFIT = 1.5;
  private static final int HALVINGS = 5;
  private static final int DRAWS = 3;
  private static final int RIVALS = 2;

  /** The penalties that are tried: weights are expected to be from 10 to 1e-4 deviations. */
  private static final List<Double> RIDGES = List.of(1e-2, 1.0, 1e2, 1e4, 1e6, 1e8);

  /**
   * A refined twin.
   *
   * @param misfit the RMS error of its free runs in units of the noise, 1 at best
   * @param rivals the likeliest twins of other orders
   * @param draws twins that lie one standard error from it, in random directions
   */
  public record Result(Twin twin, double misfit, List<Twin> rivals, List<Twin> draws) {}

  /** The solution of one linearisation in one map, and minus twice its log-likelihood. */
  private record Option(Twin twin, RidgeRegression.Penalised solution, double deviance) {}

  private final CrossValidation validation;
  private final Trainer trainer;
  private final FeatureRequest settings;
  private final int highestPower;

  public OutputErrorFit(CrossValidation validation, FeatureRequest settings, int highestPower) {
    this.validation = validation;
    this.trainer = validation.trainer();
    this.settings = settings;
    this.highestPower = Math.min(JointLibrary.MAX_POWER, highestPower);
  }

  /** Empty without noise, for a twin with taps, and where the noise is not all that is left. */
  public Optional<Result> of(Twin start) {
    return refit(start, settings.parameterOrder())
        .map(result -> deepened(result.twin()).orElse(result));
  }

  /**
   * One step of a flow carries a parameter's linear terms into quadratic ones. Noise hides those
   * within the recorded range, but beyond it they decide the regime, so they are kept regardless.
   */
  private Optional<Result> deepened(Twin twin) {
    Joint map = (Joint) twin.features();
    if (settings.parameterOrder() != null || map.parameterOrder() != 1 || map.order() < 3) {
      return Optional.empty();
    }
    var wider = new Joint(1, map.spacing(), map.order(), 2, map.parameterPower());
    return refit(ModelAverage.of(trainer, wider, twin, twin, 0), 2);
  }

  private Optional<Result> refit(Twin start, @Nullable Integer parameterOrder) {
    if (validation.noise().level() == 0
        || settings.ridge() != null
        || !(start.features() instanceof Joint map)
        || map.taps() > 1
        || !isAffordable(map)) {
      return Optional.empty();
    }
    Twin twin = start;
    Map<Long, Series> starts = Map.of();
    boolean wide = false;
    for (int round = 1, wideRounds = 0; ; round++) {
      // Short runs first bring a poor start near enough for the long ones to be almost linear.
      int steps =
          round <= SHORT_ROUNDS ? Math.max(4, validation.horizon() / 4) : validation.horizon();
      var shooting = new Shooting(validation, steps, twin, starts);
      Joint present = (Joint) twin.features();
      List<Option> options =
          options(
              shooting,
              shooting.first(),
              wide ? around(present, parameterOrder) : List.of(present));
      Fit next = step(shooting, shooting.first(), options.get(0).twin());
      twin = next.twin();
      starts = shooting.starts(next);
      double variance = shooting.squares(next) / shooting.freedom();
      double gain = shooting.squares(shooting.first()) / shooting.squares(next) - 1;
      boolean settled = round > SHORT_ROUNDS && gain < SETTLED && twin.features().equals(present);
      if (wide && (settled || ++wideRounds == MAX_WIDE_ROUNDS || round >= MAX_ROUNDS)) {
        double misfit = Math.sqrt(variance);
        return misfit <= MAX_MISFIT && shooting.isMostlyWhole()
            ? Optional.of(result(shooting, twin, options, misfit))
            : Optional.empty();
      }
      wide = round == 1 || round + 1 >= MAX_ROUNDS || (round > SHORT_ROUNDS && gain < 10 * SETTLED);
    }
  }

  /** Goes all the way to {@code goal} if that is not clearly worse, and otherwise part of it. */
  private Fit step(Shooting shooting, Fit fit, Twin goal) {
    double before = shooting.squares(fit);
    // A smaller map or a stronger penalty may give up about one unit of error per weight.
    double allowed = before * (1 + 2.0 * weights(fit.twin()) / shooting.freedom());
    Fit whole = shooting.fit(goal, fit.starts());
    if (shooting.squares(whole) <= allowed) {
      return whole;
    }
    double share = 1;
    for (int i = 0; i < HALVINGS; i++) {
      share /= 2;
      Fit part = shooting.fit(ModelAverage.of(trainer, fit.twin(), goal, share), fit.starts());
      if (shooting.squares(part) < before) {
        return part;
      }
    }
    return fit;
  }

  /** The step in each of the maps, at the penalty that suits the first, likeliest first. */
  private List<Option> options(Shooting shooting, Fit fit, List<Joint> maps) {
    Joint widest =
        (Joint) maps.stream().map(FeatureMap.class::cast).reduce(LIBRARY::union).orElseThrow();
    RidgeRegression all = shooting.linearise(fit, widest);
    Joint present = maps.get(0);
    Option stay = likeliest(shooting, present, all.select(columns(present, widest)));
    double ridge = stay.twin().ridge();
    return maps.parallelStream()
        .map(
            map ->
                map.equals(present)
                    ? stay
                    : option(shooting, map, all.select(columns(map, widest)), ridge))
        .sorted(Comparator.comparingDouble(Option::deviance))
        .toList();
  }

  private Option likeliest(Shooting shooting, Joint map, RidgeRegression regression) {
    Option best = option(shooting, map, regression, RIDGES.get(0));
    for (double ridge : RIDGES.subList(1, RIDGES.size())) {
      Option option = option(shooting, map, regression, ridge);
      if (option.deviance() > best.deviance()) {
        break;
      }
      best = option;
    }
    return best;
  }

  private static Option option(
      Shooting shooting, Joint map, RidgeRegression regression, double ridge) {
    RidgeRegression.Penalised solution = regression.penalised(ridge);
    double deviance =
        shooting.freedom() * StrictMath.log(solution.squares(0)) + solution.complexity();
    return new Option(shooting.twin(map, ridge, solution.weights(0)), solution, deviance);
  }

  private Result result(Shooting shooting, Twin twin, List<Option> options, double misfit) {
    Option best = options.get(0);
    var random = new SplittableRandom(1);
    List<Twin> draws = new ArrayList<>();
    for (int i = 0; i < DRAWS; i++) {
      var map = LIBRARY.union(twin.features(), best.twin().features());
      double[] normal = new double[weights(best.twin())];
      // Uniform signs have the variance of a normal draw, and the same bits on every Java version.
      Arrays.setAll(normal, j -> random.nextBoolean() ? misfit : -misfit);
      Twin offset = shooting.twin(best.twin().features(), 1, best.solution().spread(normal));
      double[] weights = shooting.weights(ModelAverage.of(trainer, map, twin, twin, 0));
      double[] offsets = shooting.weights(ModelAverage.of(trainer, map, offset, offset, 0));
      Arrays.setAll(weights, j -> weights[j] + offsets[j]);
      draws.add(shooting.twin(map, twin.ridge(), weights));
    }
    // Smaller maps have been refuted by the recordings; larger ones only lack the evidence.
    List<Twin> rivals =
        options.stream()
            .map(Option::twin)
            .filter(
                other -> !LIBRARY.union(other.features(), twin.features()).equals(twin.features()))
            .limit(RIVALS)
            .toList();
    return new Result(twin, misfit, rivals, draws);
  }

  /** A map, followed by its neighbours that the settings allow. */
  private List<Joint> around(Joint map, @Nullable Integer parameterOrder) {
    Joint widest = map;
    if (settings.order() == null && map.order() < FeatureLibrary.MAX_ORDER) {
      widest = widened(widest, 1, 0, 0);
    }
    if (parameterOrder == null && map.parameterOrder() < widest.order()) {
      widest = widened(widest, 0, 1, 0);
    }
    if (map.parameterPower() < highestPower) {
      widest = widened(widest, 0, 0, 1);
    }
    if (settings.order() == null && widest.order() < FeatureLibrary.MAX_ORDER) {
      // Odd symmetry makes every second order useless, so two are added if they are cheap.
      widest = widened(widest, 1, 0, 0);
    }
    List<Joint> maps = new ArrayList<>(List.of(map));
    for (int order : from(settings.order(), map.order(), 1, widest.order())) {
      int highest = Math.min(order, widest.parameterOrder());
      for (int inner : from(parameterOrder, map.parameterOrder(), 0, highest)) {
        for (int power : from(null, map.parameterPower(), 1, widest.parameterPower())) {
          int moves =
              Integer.signum(Math.abs(order - map.order()))
                  + Math.abs(inner - map.parameterOrder())
                  + Math.abs(power - map.parameterPower());
          if (moves == 1) {
            maps.add(new Joint(1, map.spacing(), order, inner, power));
          }
        }
      }
    }
    return maps;
  }

  private static int[] from(@Nullable Integer given, int present, int least, int most) {
    return IntStream.rangeClosed(given != null ? given : Math.max(least, present - 1), most)
        .toArray();
  }

  private Joint widened(Joint map, int order, int parameterOrder, int power) {
    var wider =
        new Joint(
            1,
            map.spacing(),
            map.order() + order,
            map.parameterOrder() + parameterOrder,
            map.parameterPower() + power);
    return isAffordable(wider) ? wider : map;
  }

  private boolean isAffordable(Joint map) {
    return trainer.featureCount(map) * trainer.data().signals().size() <= MAX_WEIGHTS;
  }

  private int[] columns(Joint map, Joint widest) {
    int signals = trainer.data().signals().size();
    return Arrays.stream(trainer.program(map).positionsIn(trainer.program(widest)))
        .flatMap(feature -> IntStream.range(feature * signals, (feature + 1) * signals))
        .toArray();
  }

  private static int weights(Twin twin) {
    return twin.featureCount() * twin.signals().size();
  }
}
