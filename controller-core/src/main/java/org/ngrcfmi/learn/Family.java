package org.ngrcfmi.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.learn.TwinSettings.Kind;
import org.ngrcfmi.twin.FeatureMap;

/** The feature maps that the settings allow and that share their taps and, if any, their gamma. */
record Family(TwinSettings settings, int taps, int spacing, double gamma) {
  static final int MAX_ORDER = 12;
  static final int MAX_POWER = 3;

  /** Taps are added until they hold this many values. */
  private static final int MAX_TAP_VALUES = 8;

  private static final int MAX_TAPS = 6;

  /** The families with one tap, or with the taps that the settings ask for. */
  static List<Family> first(TwinSettings settings, int timeScale) {
    int least = settings.features() == Kind.PAPER || settings.spacing() != null ? 2 : 1;
    return withTaps(settings, Objects.requireNonNullElse(settings.taps(), least), timeScale);
  }

  /** The map with the fewest features that the settings allow. */
  static FeatureMap smallestMap(TwinSettings settings) {
    Family family = first(settings, 1).get(0);
    return family.maps(family.orders().get(0), null, 1).get(0);
  }

  /** The families with more taps, for plants whose signals are not their whole state. */
  static List<Family> further(TwinSettings settings, int timeScale, int signals) {
    List<Family> families = new ArrayList<>();
    if (settings.taps() == null) {
      int most = Math.max(2, Math.min(MAX_TAPS, MAX_TAP_VALUES / signals));
      for (int taps = first(settings, timeScale).get(0).taps + 1; taps <= most; taps++) {
        families.addAll(withTaps(settings, taps, timeScale));
      }
    }
    return families;
  }

  private static List<Family> withTaps(TwinSettings settings, int taps, int timeScale) {
    List<Integer> spacings =
        IntStream.of(0, timeScale / 8, timeScale / 4, timeScale / 2, timeScale)
            .mapToObj(spacing -> taps == 1 ? 1 : Math.max(1, Math.min(10_000, spacing)))
            .distinct()
            .toList();
    List<Double> gammas = settings.features() == Kind.PAPER ? List.of(0.1, 0.3, 1.0) : List.of(0.0);
    List<Family> families = new ArrayList<>();
    for (int spacing : givenOr(settings.spacing(), spacings)) {
      for (double gamma : givenOr(settings.gamma(), gammas)) {
        families.add(new Family(settings, taps, spacing, gamma));
      }
    }
    return families;
  }

  int historyLength() {
    return (taps - 1) * spacing + 1;
  }

  /** The orders to try, ascending. */
  List<Integer> orders() {
    if (settings.orders() != null) {
      return List.of(1);
    }
    int lowest = Math.max(1, Objects.requireNonNullElse(settings.parameterOrder(), 1));
    return givenOr(settings.order(), range(lowest, Math.max(lowest, MAX_ORDER)));
  }

  /** The maps of one order that are worth trying after {@code best} led at lower orders. */
  List<FeatureMap> maps(int order, @Nullable FeatureMap best, int highestPower) {
    List<FeatureMap> maps = new ArrayList<>();
    if (settings.features() == Kind.PAPER) {
      List<Integer> orders =
          Objects.requireNonNullElseGet(
              settings.orders(), () -> range(Math.min(1, order), Math.min(order, MAX_ORDER + 1)));
      for (int powers : givenOr(settings.statePowers(), range(2, 3))) {
        maps.add(new FeatureMap.Paper(taps, spacing, orders, powers, gamma));
      }
      return maps;
    }
    List<Integer> parameterOrders = range(0, Math.max(0, Math.min(order, MAX_ORDER)));
    int powers = 2;
    if (best instanceof FeatureMap.Joint joint) {
      int around = joint.parameterOrder();
      parameterOrders = range(Math.max(0, around - 1), Math.min(order, around + 2));
      powers = Math.min(MAX_POWER, joint.parameterPower() + 1);
    }
    boolean allGiven = settings.order() != null && settings.parameterOrder() != null;
    for (int parameterOrder : givenOr(settings.parameterOrder(), parameterOrders)) {
      for (int power : range(1, allGiven ? 1 : Math.min(highestPower, powers))) {
        maps.add(new FeatureMap.Joint(taps, spacing, order, parameterOrder, power));
      }
    }
    return maps;
  }

  /** The smallest map that has all features of two maps with the same taps. */
  static FeatureMap union(FeatureMap first, FeatureMap second) {
    if (first instanceof FeatureMap.Joint a && second instanceof FeatureMap.Joint b) {
      return new FeatureMap.Joint(
          a.taps(),
          a.spacing(),
          Math.max(a.order(), b.order()),
          Math.max(a.parameterOrder(), b.parameterOrder()),
          Math.max(a.parameterPower(), b.parameterPower()));
    }
    return ((FeatureMap.Paper) first).statePowers() > ((FeatureMap.Paper) second).statePowers()
        ? first
        : second;
  }

  private static List<Integer> range(int from, int to) {
    return IntStream.rangeClosed(from, to).boxed().toList();
  }

  private static <T> List<T> givenOr(@Nullable T given, List<T> otherwise) {
    return given != null ? List.of(given) : otherwise;
  }
}
