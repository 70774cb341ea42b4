package org.ngrcfmi.learn.internal.driven;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.twin.internal.Triangle;

/**
 * Chooses monomials one at a time by orthogonal least squares. Linear terms come first. After them,
 * the candidates are the products of each chosen monomial with one variable or its square, so high
 * orders cost nothing where the data have no use for them.
 */
final class ForwardSelection {
  private static final int MAX_ORDER = 7;
  private static final int MAX_INPUT_ORDER = 3;
  private static final int MAX_CANDIDATES = 700;

  /** An error below this share of a target's size is not worth a feature. */
  private static final double GOOD_ENOUGH = 1e-4;

  /** A feature must take at least this share off some squared errors. */
  private static final double LEAST_GAIN = 0.01;

  private static final double LEAST_LINEAR_GAIN = 1e-3;

  /** A candidate is left out if less than this share of its square is new. */
  private static final double INDEPENDENT = 1e-7;

  private static final double LINEARLY_INDEPENDENT = 1e-11;

  /** A monomial's weighted column, and what the chosen ones leave of it. */
  private static final class Candidate {
    final List<Integer> monomial;
    final double[] column;
    final double squares;
    final double[] correlations;
    double unexplained;
    double gain;

    Candidate(List<Integer> monomial, double[] column, int targets) {
      this.monomial = monomial;
      this.column = column;
      squares = dot(column, column);
      unexplained = squares;
      correlations = new double[targets];
    }
  }

  private final double[][] variables;
  private final int firstInput;
  private final double[] weights;
  private final double[][] residuals;
  private final double[] floors;
  private final List<Candidate> candidates = new ArrayList<>();
  private final Set<List<Integer>> offered = new HashSet<>();
  private final List<List<Integer>> chosen = new ArrayList<>();
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> triangle = new ArrayList<>();
  private final List<double[]> projections = new ArrayList<>();

  /**
   * Chooses the constant and the linear terms.
   *
   * @param variables a column each, scaled to ±1; the inputs start at {@code firstInput}
   * @param weights what each row's error is multiplied by
   */
  ForwardSelection(double[][] variables, int firstInput, double[][] targets, double[] weights) {
    this.variables = variables;
    this.firstInput = firstInput;
    this.weights = weights;
    residuals =
        Arrays.stream(targets).map(target -> times(target, weights)).toArray(double[][]::new);
    floors =
        Arrays.stream(residuals)
            .mapToDouble(r -> GOOD_ENOUGH * GOOD_ENOUGH * dot(r, r) + Double.MIN_NORMAL)
            .toArray();
    choose(new Candidate(List.of(), weights, targets.length));
    for (int v = 0; v < variables.length; v++) {
      offer(List.of(), weights, v);
    }
    chooseLinear();
  }

  /** Goes on with further columns, which are numbered after the variables and enter no product. */
  void addColumns(List<double[]> columns) {
    for (int c = 0; c < columns.size(); c++) {
      offer(List.of(variables.length + c), times(weights, columns.get(c)));
    }
    chooseLinear();
    candidates.clear();
  }

  /** Goes on with products until there are {@code most} features, or none is worth its place. */
  void addProducts(int most) {
    for (int v = 0; v < variables.length; v++) {
      offerProducts(List.of(v), times(weights, variables[v]));
    }
    while (chosen.size() < most) {
      Candidate best = chooseBest(LEAST_GAIN, INDEPENDENT);
      if (best == null) {
        return;
      }
      offerProducts(best.monomial, best.column);
    }
  }

  /** In the order of their choice, so that each beginning is a model of its own. */
  List<List<Integer>> monomials() {
    return List.copyOf(chosen);
  }

  /** The least-squares weights of the first {@code count} monomials: a row per target. */
  double[][] solve(int count) {
    double[][] solution = new double[residuals.length][count];
    for (int t = 0; t < residuals.length; t++) {
      for (int i = count - 1; i >= 0; i--) {
        double sum = projections.get(i)[t];
        for (int j = i + 1; j < count; j++) {
          sum -= triangle.get(j)[i] * solution[t][j];
        }
        solution[t][i] = sum / triangle.get(i)[i];
      }
    }
    return solution;
  }

  private void chooseLinear() {
    boolean more = true;
    while (more) {
      more = chooseBest(LEAST_LINEAR_GAIN, LINEARLY_INDEPENDENT) != null;
    }
  }

  private void offerProducts(List<Integer> monomial, double[] column) {
    for (int v = 0; v < variables.length; v++) {
      offer(monomial, column, v);
      // An odd function has no use for the even power between two odd ones.
      if (monomial.contains(v) || (monomial.size() == 1 && variables.length <= 12)) {
        offer(product(monomial, v), times(column, variables[v]), v);
      }
    }
    if (candidates.size() > MAX_CANDIDATES) {
      rate(INDEPENDENT);
      candidates.sort(Comparator.comparingDouble(candidate -> -candidate.gain));
      candidates.subList(MAX_CANDIDATES, candidates.size()).clear();
    }
  }

  private void offer(List<Integer> parent, double[] column, int variable) {
    List<Integer> monomial = product(parent, variable);
    if (monomial.size() > MAX_ORDER
        || monomial.stream().filter(v -> v >= firstInput).count() > MAX_INPUT_ORDER
        || !offered.add(monomial)) {
      return;
    }
    offer(monomial, times(column, variables[variable]));
  }

  private void offer(List<Integer> feature, double[] column) {
    var candidate = new Candidate(feature, column, residuals.length);
    for (double[] direction : basis) {
      double along = dot(candidate.column, direction);
      candidate.unexplained -= along * along;
    }
    Arrays.setAll(candidate.correlations, t -> dot(candidate.column, residuals[t]));
    candidates.add(candidate);
  }

  private @Nullable Candidate chooseBest(double leastGain, double independent) {
    rate(independent);
    Candidate best = candidates.stream().max(Comparator.comparingDouble(c -> c.gain)).orElse(null);
    if (best == null || best.gain < leastGain) {
      return null;
    }
    candidates.remove(best);
    choose(best);
    return best;
  }

  /** A gain is the sum of the shares that a candidate takes off each target's squared error. */
  private void rate(double independent) {
    double[] errors = new double[residuals.length];
    Arrays.setAll(errors, t -> dot(residuals[t], residuals[t]) + floors[t]);
    for (Candidate candidate : candidates) {
      double sum = 0;
      for (int t = 0; t < errors.length; t++) {
        sum += candidate.correlations[t] * candidate.correlations[t] / errors[t];
      }
      boolean fresh = candidate.unexplained > independent * candidate.squares;
      // Of two that explain about as much, the lower order is the safer beyond the data.
      candidate.gain =
          fresh ? sum / candidate.unexplained / (1 + 0.1 * candidate.monomial.size()) : 0;
    }
  }

  /** Gram-Schmidt, twice over, which keeps the basis orthogonal to rounding. */
  private void choose(Candidate candidate) {
    double[] direction = candidate.column.clone();
    double[] coefficients = new double[basis.size() + 1];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < basis.size(); i++) {
        double along = dot(direction, basis.get(i));
        coefficients[i] += along;
        subtract(direction, along, basis.get(i));
      }
    }
    double length = Math.sqrt(dot(direction, direction));
    coefficients[basis.size()] = length;
    Arrays.setAll(direction, row -> direction[row] / length);
    double[] explained = new double[residuals.length];
    for (int t = 0; t < residuals.length; t++) {
      explained[t] = dot(direction, residuals[t]);
      subtract(residuals[t], explained[t], direction);
    }
    for (Candidate other : candidates) {
      double along = dot(other.column, direction);
      other.unexplained -= along * along;
      subtract(other.correlations, along, explained);
    }
    chosen.add(candidate.monomial);
    basis.add(direction);
    triangle.add(coefficients);
    projections.add(explained);
  }

  private static List<Integer> product(List<Integer> monomial, int variable) {
    return Stream.concat(monomial.stream(), Stream.of(variable)).sorted().toList();
  }

  private static double[] times(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  private static void subtract(double[] from, double factor, double[] other) {
    for (int i = 0; i < from.length; i++) {
      from[i] -= factor * other[i];
    }
  }

  private static double dot(double[] a, double[] b) {
    return Triangle.dot(a, b, a.length);
  }
}
