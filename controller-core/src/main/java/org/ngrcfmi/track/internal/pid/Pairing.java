package org.ngrcfmi.track.internal.pid;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** Pairs set points with actuators by Bristol's relative gain array. */
final class Pairing {
  /**
   * A pair whose relative gain is negative turns unstable when another loop opens, so it is the
   * last resort.
   */
  private static final double NEGATIVE = 1e3;

  private Pairing() {}

  /**
   * For each row of a matrix of gains, its own column, such that the relative gains are nearest to
   * 1.
   */
  static List<Integer> of(SimpleMatrix gains) {
    SimpleMatrix relative = gains.elementMult(gains.pseudoInverse().transpose());
    return completions(List.of(), gains.getNumRows(), gains.getNumCols())
        .min(
            Comparator.comparingDouble(
                pairs ->
                    IntStream.range(0, pairs.size())
                        .mapToDouble(row -> relative.get(row, pairs.get(row)))
                        .map(gain -> Math.abs(gain - 1) + (gain > 0 ? 0 : NEGATIVE))
                        .sum()))
        .orElseThrow();
  }

  private static Stream<List<Integer>> completions(List<Integer> begun, int rows, int columns) {
    return begun.size() == rows
        ? Stream.of(begun)
        : IntStream.range(0, columns)
            .boxed()
            .filter(column -> !begun.contains(column))
            .flatMap(
                column ->
                    completions(
                        Stream.concat(begun.stream(), Stream.of(column)).toList(), rows, columns));
  }
}
