package org.ngrcfmi.track.internal.pid;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Differential evolution in the unit cube, of the kind that moves each member towards the best. */
final class Evolution {
  /** The share of a member's coordinates that a rival changes. */
  private static final double CROSSOVER = 0.9;

  /** A cost that may stop early, with any higher value, once it is sure to exceed a bound. */
  @FunctionalInterface
  interface Cost {
    double of(double[] point, double bound);
  }

  private Evolution() {}

  /** A point and its cost. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Member(double[] point, double cost) {}

  /**
   * The best member, once {@code goesOn} is false for the number of generations so far and the
   * least cost.
   */
  static Member minimise(
      Cost cost, List<double[]> first, BiPredicate<Integer, Double> goesOn, Random random) {
    List<Member> members =
        first.parallelStream()
            .map(point -> new Member(point, cost.of(point, Double.POSITIVE_INFINITY)))
            .toList();
    for (int generation = 1; goesOn.test(generation, best(members).cost); generation++) {
      List<Member> parents = members;
      List<double[]> rivals =
          parents.stream()
              .map(
                  own ->
                      rival(
                          own.point,
                          best(parents).point,
                          parents.get(random.nextInt(parents.size())).point,
                          parents.get(random.nextInt(parents.size())).point,
                          random))
              .toList();
      members =
          IntStream.range(0, parents.size())
              .parallel()
              .mapToObj(
                  i ->
                      best(
                          List.of(
                              parents.get(i),
                              new Member(
                                  rivals.get(i), cost.of(rivals.get(i), parents.get(i).cost)))))
              .toList();
    }
    return best(members);
  }

  /** A point whose coordinates are scattered by a deviation. */
  static double[] near(double[] point, double deviation, Random random) {
    return Arrays.stream(point)
        .map(x -> Math.max(0, Math.min(1, x + deviation * random.nextGaussian())))
        .toArray();
  }

  private static Member best(List<Member> members) {
    return Collections.min(members, Comparator.comparingDouble(Member::cost));
  }

  private static double[] rival(
      double[] own, double[] best, double[] one, double[] other, Random random) {
    double scale = 0.4 + 0.5 * random.nextDouble();
    double[] rival = own.clone();
    for (int d = 0; d < rival.length; d++) {
      if (random.nextDouble() < CROSSOVER) {
        rival[d] =
            Math.max(0, Math.min(1, own[d] + scale * (best[d] - own[d] + one[d] - other[d])));
      }
    }
    return rival;
  }
}
