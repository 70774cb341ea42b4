package org.ngrcfmi.twin;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.FeatureMap.Joint;
import org.ngrcfmi.twin.internal.FeatureProgram;

/** Internal: monomials of the taps and the inputs, which are the default features. */
public final class JointLibrary extends FeatureLibrary {
  public static final int MAX_POWER = 3;

  @Override
  public String name() {
    return "joint";
  }

  @Override
  Class<Joint> type() {
    return Joint.class;
  }

  @Override
  double count(FeatureMap map, int signals, int inputs) {
    var joint = (Joint) map;
    int variables = map.taps() * signals;
    return upToDegree(variables, joint.order())
        + (upToDegree(inputs, joint.parameterPower()) - 1)
            * upToDegree(variables, joint.parameterOrder());
  }

  @Override
  FeatureProgram compile(FeatureMap map, List<Spread> signals, List<Spread> inputs) {
    var joint = (Joint) map;
    int taps = map.taps() * signals.size();
    FeatureProgram.Builder program = standardised(map.taps(), signals, inputs);
    List<List<Integer>> monomials = program.monomials(0, taps, joint.order());
    monomials.forEach(degree -> degree.forEach(program::feature));
    List<List<Integer>> powers =
        program.monomials(taps, taps + inputs.size(), joint.parameterPower());
    for (List<Integer> power : powers.subList(1, powers.size())) {
      for (List<Integer> degree : monomials.subList(0, joint.parameterOrder() + 1)) {
        for (int monomial : degree) {
          power.forEach(input -> program.feature(program.product(monomial, input)));
        }
      }
    }
    return program.build();
  }

  @Override
  public String describe(FeatureMap map) {
    var joint = (Joint) map;
    String power = joint.parameterPower() == 1 ? "" : ", parameter power " + joint.parameterPower();
    return "order %s, parameter order %s%s".formatted(joint.order(), joint.parameterOrder(), power);
  }

  @Override
  public List<FeatureMap> seeds(FeatureRequest request, int taps, int spacing) {
    return request.library().equals(name()) ? List.of(new Joint(taps, spacing, 1, 0)) : List.of();
  }

  @Override
  public List<FeatureMap> neighbours(
      FeatureRequest request,
      FeatureMap seed,
      int order,
      @Nullable FeatureMap leader,
      int highestPower) {
    List<Integer> parameterOrders = range(0, Math.max(0, Math.min(order, MAX_ORDER)));
    int powers = 2;
    if (leader instanceof Joint joint) {
      int around = joint.parameterOrder();
      parameterOrders = range(Math.max(0, around - 1), Math.min(order, around + 2));
      powers = Math.min(MAX_POWER, joint.parameterPower() + 1);
    }
    if (request.order() != null) {
      // A given order is tried only once, so the power cannot rise with it.
      powers = MAX_POWER;
    }
    List<FeatureMap> maps = new ArrayList<>();
    for (int parameterOrder : givenOr(request.parameterOrder(), parameterOrders)) {
      for (int power : range(1, Math.min(highestPower, powers))) {
        maps.add(new Joint(seed.taps(), seed.spacing(), order, parameterOrder, power));
      }
    }
    return maps;
  }

  @Override
  public FeatureMap union(FeatureMap first, FeatureMap second) {
    var a = (Joint) first;
    var b = (Joint) second;
    return new Joint(
        a.taps(),
        a.spacing(),
        Math.max(a.order(), b.order()),
        Math.max(a.parameterOrder(), b.parameterOrder()),
        Math.max(a.parameterPower(), b.parameterPower()));
  }

  @Override
  public List<Integer> degrees(FeatureMap map) {
    var joint = (Joint) map;
    return List.of(joint.order(), joint.parameterOrder(), joint.parameterPower());
  }
}
