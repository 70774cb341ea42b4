package org.ngrcfmi.learn.internal.select;

import static org.ngrcfmi.twin.FeatureLibrary.givenOr;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.twin.FeatureLibrary;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.FeatureRequest;

/** The feature maps that the settings allow and that grow from one seed, whose taps they share. */
public record Family(FeatureRequest settings, FeatureMap seed) {
  /** Taps are added until they hold this many values. */
  private static final int MAX_TAP_VALUES = 8;

  private static final int MAX_TAPS = 6;

  /** The families with the fewest taps, or with those that the settings ask for. */
  static List<Family> first(FeatureRequest settings, int timeScale) {
    List<Family> families = new ArrayList<>();
    for (FeatureLibrary library : FeatureLibrary.all()) {
      families.addAll(withTaps(library, settings, firstTaps(library, settings), timeScale));
    }
    return families;
  }

  /** The map with the fewest features that the settings allow. */
  public static FeatureMap smallestMap(FeatureRequest settings) {
    Family family = first(settings, 1).get(0);
    return family.maps(family.orders().get(0), null, 1).get(0);
  }

  /** The families with more taps, for plants whose signals are not their whole state. */
  static List<Family> further(FeatureRequest settings, int timeScale, int signals) {
    List<Family> families = new ArrayList<>();
    int most =
        settings.taps() != null ? 0 : Math.max(2, Math.min(MAX_TAPS, MAX_TAP_VALUES / signals));
    for (FeatureLibrary library : FeatureLibrary.all()) {
      for (int taps = firstTaps(library, settings) + 1; taps <= most; taps++) {
        families.addAll(withTaps(library, settings, taps, timeScale));
      }
    }
    return families;
  }

  private static int firstTaps(FeatureLibrary library, FeatureRequest settings) {
    int least = Math.max(library.leastTaps(), settings.spacing() != null ? 2 : 1);
    return Objects.requireNonNullElse(settings.taps(), least);
  }

  private static List<Family> withTaps(
      FeatureLibrary library, FeatureRequest settings, int taps, int timeScale) {
    List<Integer> spacings =
        IntStream.of(0, timeScale / 8, timeScale / 4, timeScale / 2, timeScale)
            .mapToObj(spacing -> taps == 1 ? 1 : Math.max(1, Math.min(10_000, spacing)))
            .distinct()
            .toList();
    return givenOr(settings.spacing(), spacings).stream()
        .flatMap(spacing -> library.seeds(settings, taps, spacing).stream())
        .map(seed -> new Family(settings, seed))
        .toList();
  }

  FeatureLibrary library() {
    return FeatureLibrary.of(seed);
  }

  /** The orders to try, ascending. */
  List<Integer> orders() {
    if (settings.orders() != null) {
      return List.of(1);
    }
    int lowest = Math.max(1, Objects.requireNonNullElse(settings.parameterOrder(), 1));
    return givenOr(
        settings.order(), FeatureLibrary.range(lowest, Math.max(lowest, FeatureLibrary.MAX_ORDER)));
  }

  /** The maps of one order that are worth trying after {@code leader} led at lower orders. */
  List<FeatureMap> maps(int order, @Nullable FeatureMap leader, int highestPower) {
    return library().neighbours(settings, seed, order, leader, highestPower);
  }

  /** Whether two maps of any libraries differ only in their {@link FeatureLibrary#degrees}. */
  public static boolean areKin(FeatureMap a, FeatureMap b) {
    return a.getClass() == b.getClass()
        && !FeatureLibrary.of(a).degrees(a).isEmpty()
        && a.taps() == b.taps()
        && a.spacing() == b.spacing();
  }

  /** The order of a map that has {@link #areKin kin}. */
  public static int order(FeatureMap map) {
    return FeatureLibrary.of(map).degrees(map).get(0);
  }
}
