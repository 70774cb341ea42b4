package org.ngrcfmi.learn.internal.validation;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Series;

/** How many samples the signals need to move half as far, in mean square, as they ever do. */
final class TimeScale {
  private static final int PROBES = 600;

  private TimeScale() {}

  /** A quarter of a cycle for a sine, and 1.2 time constants for a decay. */
  static int of(List<Sample> samples, double[] deviations) {
    int longest = samples.stream().mapToInt(s -> s.run().samples()).max().orElse(1);
    List<Integer> lags = new ArrayList<>();
    for (int lag = 1; lag <= Math.max(1, longest / 3); lag = Math.max(lag + 1, lag + lag / 6)) {
      lags.add(lag);
    }
    double[] distances = lags.stream().mapToDouble(l -> distance(samples, deviations, l)).toArray();
    double farthest = 0;
    for (double distance : distances) {
      farthest = Math.max(farthest, distance);
    }
    int first = 0;
    while (distances[first] < farthest / 2) {
      first++;
    }
    return lags.get(first);
  }

  private static double distance(List<Sample> samples, double[] deviations, int lag) {
    double squares = 0;
    for (int i = 0; i < samples.size(); i += 1 + samples.size() / PROBES) {
      Series signals = samples.get(i).run().signals();
      int from = samples.get(i).index();
      int to = Math.min(from + lag, signals.rows() - 1);
      for (int s = 0; s < deviations.length; s++) {
        double change = (signals.get(to, s) - signals.get(from, s)) / deviations[s];
        squares += change * change;
      }
    }
    return squares;
  }
}
