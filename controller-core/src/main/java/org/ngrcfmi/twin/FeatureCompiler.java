package org.ngrcfmi.twin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.data.InvalidInputException;
import org.ngrcfmi.data.Numbers;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.FeatureProgram;

/** Turns a feature map into a program whose variables are the taps, newest first, then inputs. */
final class FeatureCompiler {
  static final int MAX_FEATURES = 2000;

  private FeatureCompiler() {}

  static FeatureProgram compile(FeatureMap map, List<Spread> signals, List<Spread> inputs) {
    double count = count(map, signals.size(), inputs.size());
    if (count > MAX_FEATURES) {
      throw new InvalidInputException(
          "these settings make %s features and the limit is %s; lower the order or the taps"
              .formatted(Numbers.plain(count), MAX_FEATURES));
    }
    return map instanceof FeatureMap.Paper paper
        ? paper(paper, signals.size(), inputs.size())
        : joint((FeatureMap.Joint) map, signals, inputs);
  }

  /** The number of features, as a double because it may exceed every integer type. */
  static double count(FeatureMap map, int signals, int inputs) {
    int variables = map.taps() * signals;
    if (map instanceof FeatureMap.Paper paper) {
      double monomials =
          paper.orders().stream().mapToDouble(order -> upToDegree(variables - 1, order)).sum();
      return 1 + monomials * paper.statePowers();
    }
    var joint = (FeatureMap.Joint) map;
    return upToDegree(variables, joint.order())
        + (upToDegree(inputs, joint.parameterPower()) - 1)
            * upToDegree(variables, joint.parameterOrder());
  }

  private static double upToDegree(int variables, int degree) {
    double count = 1;
    for (int i = 1; i <= degree; i++) {
      count = count * (variables + i) / i;
    }
    return count;
  }

  private static FeatureProgram joint(
      FeatureMap.Joint map, List<Spread> signals, List<Spread> inputs) {
    List<Spread> variables = new ArrayList<>();
    for (int tap = 0; tap < map.taps(); tap++) {
      variables.addAll(signals);
    }
    int taps = variables.size();
    variables.addAll(inputs);
    var program =
        new FeatureProgram.Builder(
            variables.stream().mapToDouble(Spread::mean).toArray(),
            variables.stream().mapToDouble(spread -> 1 / spread.deviation()).toArray());
    List<List<Integer>> monomials = program.monomials(0, taps, map.order());
    monomials.forEach(degree -> degree.forEach(program::feature));
    List<List<Integer>> powers = program.monomials(taps, variables.size(), map.parameterPower());
    for (List<Integer> power : powers.subList(1, powers.size())) {
      for (List<Integer> degree : monomials.subList(0, map.parameterOrder() + 1)) {
        for (int monomial : degree) {
          power.forEach(input -> program.feature(program.product(monomial, input)));
        }
      }
    }
    return program.build();
  }

  private static FeatureProgram paper(FeatureMap.Paper map, int signals, int inputs) {
    if (inputs != 1) {
      throw new InvalidInputException(
          "the paper's features take one parameter, not " + inputs + "; use the joint features");
    }
    int taps = map.taps() * signals;
    double[] factor = new double[taps + 1];
    Arrays.fill(factor, 1);
    factor[taps] = map.gamma();
    var program = new FeatureProgram.Builder(new double[taps + 1], factor);
    List<List<Integer>> monomials =
        program.monomials(0, taps, map.orders().get(map.orders().size() - 1));
    program.feature(FeatureProgram.Builder.ONE);
    for (int order : map.orders()) {
      for (int monomial : monomials.get(order)) {
        int shifted = program.sum(monomial, program.variable(taps));
        int power = FeatureProgram.Builder.ONE;
        for (int exponent = 1; exponent <= map.statePowers(); exponent++) {
          power = program.product(power, shifted);
          program.feature(power);
        }
      }
    }
    return program.build();
  }
}
