package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.RidgeRegression;
import org.ngrcfmi.twin.internal.Triangle;

/**
 * Where an input's motion comes from. Under feedback it answers the signals, and that part shows
 * the controller. Only the motion of its own, such as test steps or the answer to a new set point,
 * shows the plant. The shares are those of the variance of its forecast error in the {@link
 * Autoregression}.
 *
 * @param followed the share that answers the signals; 0 unless that is beyond chance
 * @param own the share that neither the signals nor the other inputs explain
 * @param evidence the clearest effect of that part on a signal, in standard errors
 * @param partner the signal that it answers most within a few rows
 * @param mirrored whether its effect on that signal has the sign of its answer, which no loop that
 *     works has. The effect is then the controller's inverse, which shows if the controller sees
 *     more of the signal than the log does, or else feed-through.
 */
record InputMotion(double followed, double own, double evidence, int partner, boolean mirrored) {
  /** Rows over which the shares are taken: a few settling times of a loop that is logged well. */
  private static final int HORIZON = 100;

  /** Chance gives this many standard errors in one of 16,000 tests, and a log takes some dozens. */
  private static final double CERTAIN = 4;

  /** An input that follows the signals by less than this share is as good as free. */
  private static final double FOLLOWS = 0.02;

  /** Above this share, its own motion must prove its effect. */
  private static final double DOUBTED = 0.1;

  /** Above this share, it is a controller that moves the input. */
  private static final double MOSTLY = 0.5;

  /** The rows within which a controller answers, even if it runs late or is logged late. */
  private static final int ANSWER = 3;

  /** A plant that has this share of its answer within the row is too fast for its log. */
  private static final double AT_ONCE = 0.25;

  /** Rounding and a controller's limits alone leave up to about this share unexplained. */
  private static final double LEAST_OWN = 0.02;

  /** So few steps were made by hand, and are too few for statistics. */
  private static final int FEW_STEPS = 12;

  /** The rows after which an effect is looked for. The last are beyond the longest dead time. */
  private static final List<Integer> WAITS = List.of(1, 2, 3, 4, 6, 9, 13, 19, 28, 42, 63, 94, 141);

  boolean isUnderFeedback() {
    return followed > FOLLOWS;
  }

  boolean hasTooLittle() {
    return own < LEAST_OWN;
  }

  /** Whether the records can show what it does. */
  boolean tells() {
    return !hasTooLittle() && (followed < DOUBTED || evidence > CERTAIN);
  }

  static List<InputMotion> of(Records records, Autoregression model) {
    List<Series> shocks = model.stretches.stream().map(model::shocks).toList();
    return IntStream.range(0, records.inputs.size())
        .mapToObj(input -> new Analysis(records, model, shocks, input).motion())
        .toList();
  }

  private record Effect(double size, double standardErrors) {}

  private record Analysis(Records records, Autoregression model, List<Series> shocks, int input) {
    InputMotion motion() {
      double[] moves = records.moves(input, records.all);
      boolean stepwise =
          2 * moves.length < Stretch.steps(records.all)
              && Arrays.stream(moves).map(move -> move * move).average().orElse(0)
                  >= square(records.inputs.get(input).deviation() / 2);
      if (moves.length == 0 || (stepwise && moves.length <= FEW_STEPS)) {
        return new InputMotion(0, 1, 0, 0, false);
      }
      List<Integer> signals = IntStream.range(0, model.signals).boxed().toList();
      List<Integer> inputs = IntStream.range(model.signals, model.columns).boxed().toList();
      List<Integer> others = inputs.stream().filter(c -> c != column()).toList();
      // Within a row, a step comes before the signals that may show it. Other motion comes after.
      List<Integer> earlier = stepwise ? others : joined(signals, others);
      List<double[]> response = model.impulseResponse(column(), HORIZON);
      double total = variance(response, List.of());
      double own = variance(response, earlier) - variance(response, joined(earlier, inputs));
      double followed = stepwise ? variance(response, inputs) : total - variance(response, signals);

      followed = signalsPredictIt(inputs, stepwise ? List.of() : signals) ? followed / total : 0;

      List<double[]> soon = response.subList(0, ANSWER);
      int partner =
          Collections.min(signals, Comparator.comparingDouble(s -> variance(soon, List.of(s))));
      List<double[]> ownShocks = ownShocks(joined(signals, others));
      double effect = largestEffect(ownShocks, partner);
      boolean mirrored =
          (followed > MOSTLY && answer(soon, partner) * effect > 0)
              || (!stepwise && atOnce(partner) * effect > AT_ONCE * effect * effect);
      return new InputMotion(followed, own / total, evidence(ownShocks), partner, mirrored);
    }

    /** Has the sign of the input's answer to a signal's shock, over the rows of a response. */
    private double answer(List<double[]> response, int signal) {
      Gram sums = without(List.of());
      return response.stream()
          .flatMapToDouble(
              effects ->
                  IntStream.range(0, effects.length)
                      .mapToDouble(c -> effects[c] * sums.get(c, signal)))
          .sum();
    }

    /** How far a signal moves with the input within a row; 0 if that may be chance. */
    private double atOnce(int signal) {
      Gram sums = without(List.of());
      return sums.squaredCorrelation(signal, column()) * rows() > square(CERTAIN)
          ? sums.get(signal, column()) / sums.get(column(), column())
          : 0;
    }

    /** Granger's test, by the ratio of the likelihoods. */
    private boolean signalsPredictIt(List<Integer> inputs, List<Integer> inItsRow) {
      double left = Math.max(Double.MIN_NORMAL, without(inItsRow).get(column(), column()));
      double ratio = model.squares(column(), inputs) / left;
      int freedom = model.signals * model.lags + inItsRow.size();
      return (rows() - model.columns * model.lags) * StrictMath.log(ratio)
          > freedom + CERTAIN * (Math.sqrt(2.0 * freedom) + 1);
    }

    private double evidence(List<double[]> own) {
      double most = 0;
      for (int s = 0; s < model.signals; s++) {
        for (int wait : WAITS) {
          most = Math.max(most, effect(own, s, 0, wait).standardErrors);
          most = Math.max(most, effect(own, s, 2 * wait / 3, wait).standardErrors);
        }
      }
      return most;
    }

    /** The largest of those that are about as clear as any. */
    private double largestEffect(List<double[]> own, int signal) {
      List<Effect> effects = WAITS.stream().map(wait -> effect(own, signal, 0, wait)).toList();
      double clearest = effects.stream().mapToDouble(Effect::standardErrors).max().orElseThrow();
      return effects.stream()
          .filter(effect -> effect.standardErrors >= Math.min(CERTAIN, clearest))
          .map(Effect::size)
          .max(Comparator.comparingDouble(Math::abs))
          .orElseThrow();
    }

    /** Regresses a signal's change between two later rows on the input's own shocks. */
    private Effect effect(List<double[]> own, int signal, int from, int to) {
      var sums = new Gram(2);
      int count = 0;
      for (int i = 0; i < own.size(); i++) {
        Stretch stretch = model.stretches.get(i);
        for (int step = 0; step + to < stretch.steps(); step++, count++) {
          int row = stretch.from() + 1 + step;
          double change =
              model.value(stretch.run(), row + to, signal)
                  - model.value(stretch.run(), row + from, signal);
          sums.add(new double[] {own.get(i)[step], change}, 1);
        }
      }
      sums.flush();
      return new Effect(
          sums.get(0, 1) / Math.max(Double.MIN_NORMAL, sums.get(0, 0)),
          Math.sqrt(count * sums.squaredCorrelation(0, 1)));
    }

    /** For each stretch, the input's shocks less what those of the known columns explain. */
    private List<double[]> ownShocks(List<Integer> known) {
      List<Integer> order = joined(known, List.of(column()));
      List<double[][]> tables = new ArrayList<>();
      var regression = new RidgeRegression(known.size(), 1);
      for (Series part : shocks) {
        double[][] rows = new double[part.rows()][];
        Arrays.setAll(rows, i -> order.stream().mapToDouble(c -> part.get(i, c)).toArray());
        Arrays.stream(rows).forEach(regression::add);
        tables.add(rows);
      }
      double[] weights = regression.penalised(Double.MIN_NORMAL).weights(0);
      return tables.stream()
          .map(
              rows ->
                  Arrays.stream(rows)
                      .mapToDouble(
                          row -> row[known.size()] - Triangle.dot(weights, row, weights.length))
                      .toArray())
          .toList();
    }

    /** The forecast error's variance that is left once the shocks of some columns are known. */
    private double variance(List<double[]> response, List<Integer> known) {
      Gram sums = without(known);
      double variance = 0;
      for (double[] effects : response) {
        for (int a = 0; a < effects.length; a++) {
          for (int b = 0; b < effects.length; b++) {
            variance += effects[a] * sums.get(a, b) * effects[b];
          }
        }
      }
      return Math.max(Double.MIN_NORMAL, variance);
    }

    /** The sums of the shocks' products, less what those of some columns explain. */
    private Gram without(List<Integer> known) {
      var sums = new Gram(model.columns);
      shocks.forEach(part -> Arrays.stream(part.toRows()).forEach(row -> sums.add(row, 1)));
      sums.flush();
      known.forEach(sums::eliminate);
      return sums;
    }

    private int column() {
      return model.signals + input;
    }

    private int rows() {
      return Stretch.steps(model.stretches);
    }
  }

  private static List<Integer> joined(List<Integer> first, List<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static double square(double value) {
    return value * value;
  }
}
