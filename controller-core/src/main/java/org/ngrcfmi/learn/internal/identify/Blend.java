package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.BoundedFeature;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * The twin whose step is a weighted mean of some twins' steps. They must come from the same
 * records.
 */
final class Blend {
  private Blend() {}

  /** {@code shares} add up to 1. */
  static DrivenTwin of(List<DrivenTwin> twins, List<Double> shares) {
    DrivenTwin first = twins.get(0);
    int signals = first.signals().size();
    int taps = twins.stream().mapToInt(DrivenTwin::taps).max().orElseThrow();
    int inputTaps = twins.stream().mapToInt(DrivenTwin::inputTaps).max().orElseThrow();
    int width = signals * taps + first.inputs().size() * (inputTaps + 1);
    Map<Integer, Spread> box = new TreeMap<>();
    List<BoundedFeature> bounded = new ArrayList<>();
    Map<List<Integer>, double[]> weights = new LinkedHashMap<>();
    double[][] slopes = new double[signals][width];
    for (int t = 0; t < twins.size(); t++) {
      DrivenTwin twin = twins.get(t);
      List<Integer> places = new ArrayList<>();
      for (int v = 0; v < twin.box().size(); v++) {
        places.add(place(twin, v, taps, width));
        box.put(places.get(v), twin.box().get(v));
        for (int s = 0; s < signals; s++) {
          slopes[s][places.get(v)] += shares.get(t) * twin.slopes().get(s, v);
        }
      }
      for (BoundedFeature own : twin.bounded()) {
        var moved =
            new BoundedFeature(own.kind(), places.get(own.variable()), own.centre(), own.rate());
        if (!bounded.contains(moved)) {
          bounded.add(moved);
        }
        places.add(width + bounded.indexOf(moved));
      }
      for (int f = 0; f < twin.features().size(); f++) {
        List<Integer> feature = twin.features().get(f).stream().map(places::get).sorted().toList();
        Gram.addScaled(
            weights.computeIfAbsent(feature, key -> new double[signals]),
            shares.get(t),
            twin.weights().column(f),
            signals);
      }
    }
    double[][] table = new double[signals][];
    Arrays.setAll(table, s -> weights.values().stream().mapToDouble(column -> column[s]).toArray());
    return new DrivenTwin(
        first.signals(),
        first.inputs(),
        first.step(),
        taps,
        inputTaps,
        List.copyOf(box.values()),
        List.copyOf(weights.keySet()),
        Series.of(table),
        Series.of(slopes),
        first.changes(),
        bounded,
        first.saturations());
  }

  /** Where a twin's variable stands among those of a twin with as many taps or more. */
  private static int place(DrivenTwin twin, int variable, int taps, int width) {
    if (variable < twin.signals().size() * twin.taps()) {
      return variable;
    }
    int fromEnd = twin.box().size() - variable;
    return fromEnd <= twin.inputs().size()
        ? width - fromEnd
        : variable + twin.signals().size() * (taps - twin.taps());
  }
}
