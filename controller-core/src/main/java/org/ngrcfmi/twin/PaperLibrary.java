package org.ngrcfmi.twin;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.FeatureMap.Paper;
import org.ngrcfmi.twin.internal.FeatureProgram;

/** The features of Köglmayr, Haluszczynski and Räth. */
final class PaperLibrary extends FeatureLibrary {
  private static final List<Double> GAMMAS = List.of(0.1, 0.3, 1.0);

  @Override
  public String name() {
    return "paper";
  }

  @Override
  Class<Paper> type() {
    return Paper.class;
  }

  @Override
  double count(FeatureMap map, int signals, int inputs) {
    var paper = (Paper) map;
    int variables = map.taps() * signals;
    double monomials =
        paper.orders().stream().mapToDouble(order -> upToDegree(variables - 1, order)).sum();
    return 1 + monomials * paper.statePowers();
  }

  @Override
  FeatureProgram compile(FeatureMap map, List<Spread> signals, List<Spread> inputs) {
    if (inputs.size() != 1) {
      throw new InvalidInputException(
          "the paper's features take one parameter, not "
              + inputs.size()
              + "; use the joint features");
    }
    var paper = (Paper) map;
    int taps = map.taps() * signals.size();
    double[] factor = new double[taps + 1];
    Arrays.fill(factor, 1);
    factor[taps] = paper.gamma();
    var program = new FeatureProgram.Builder(new double[taps + 1], factor);
    List<List<Integer>> monomials = program.monomials(0, taps, Collections.max(paper.orders()));
    program.feature(FeatureProgram.Builder.ONE);
    for (int order : paper.orders()) {
      for (int monomial : monomials.get(order)) {
        int shifted = program.sum(monomial, program.variable(taps));
        int power = FeatureProgram.Builder.ONE;
        for (int exponent = 1; exponent <= paper.statePowers(); exponent++) {
          power = program.product(power, shifted);
          program.feature(power);
        }
      }
    }
    return program.build();
  }

  @Override
  public String describe(FeatureMap map) {
    var paper = (Paper) map;
    return "the paper's features of orders %s, state powers %s, gamma %s"
        .formatted(paper.orders(), paper.statePowers(), Numbers.plain(paper.gamma()));
  }

  @Override
  public List<FeatureMap> seeds(FeatureRequest request, int taps, int spacing) {
    return givenOr(request.gamma(), GAMMAS).stream()
        .filter(gamma -> request.library().equals(name()))
        .<FeatureMap>map(gamma -> new Paper(taps, spacing, List.of(1), 1, gamma))
        .toList();
  }

  @Override
  public List<FeatureMap> neighbours(
      FeatureRequest request,
      FeatureMap seed,
      int order,
      @Nullable FeatureMap leader,
      int highestPower) {
    List<Integer> orders =
        Objects.requireNonNullElseGet(
            request.orders(), () -> range(Math.min(1, order), Math.min(order, MAX_ORDER + 1)));
    double gamma = ((Paper) seed).gamma();
    return givenOr(request.statePowers(), range(2, 3)).stream()
        .<FeatureMap>map(powers -> new Paper(seed.taps(), seed.spacing(), orders, powers, gamma))
        .toList();
  }

  @Override
  public FeatureMap union(FeatureMap first, FeatureMap second) {
    return ((Paper) first).statePowers() > ((Paper) second).statePowers() ? first : second;
  }

  @Override
  public int leastTaps() {
    return 2;
  }
}
