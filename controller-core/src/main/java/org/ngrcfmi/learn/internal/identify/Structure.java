package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.twin.internal.model.Taps;

/**
 * Which samples a twin sees.
 *
 * @param samples how many of each signal
 * @param inputs how many of each input
 * @param delays for each input, the samples that pass before it acts
 * @param feedThrough whether the next sample's inputs act on it too
 * @param integrating whether only the signals' changes act, and not their levels
 */
record Structure(
    int samples, int inputs, List<Integer> delays, boolean feedThrough, boolean integrating) {
  Taps taps(int signals) {
    int span = Collections.max(delays) + lags() - 1;
    return new Taps(IntStream.range(0, signals).boxed().toList(), samples, Math.max(1, span));
  }

  /** How many samples of each input act. */
  int lags() {
    return inputs + (feedThrough ? 1 : 0);
  }

  int linearWeights(int signals) {
    return signals * (1 + signals * (samples - (integrating ? 1 : 0)) + delays.size() * lags());
  }

  Structure withOrders(int otherSamples, int otherInputs) {
    return new Structure(otherSamples, otherInputs, delays, feedThrough, integrating);
  }

  Structure withDelays(List<Integer> others) {
    return new Structure(samples, inputs, others, false, integrating);
  }

  Structure withDelay(int input, int delay) {
    List<Integer> others = new ArrayList<>(delays);
    others.set(input, delay);
    return withDelays(List.copyOf(others));
  }

  Structure withFeedThrough(boolean other) {
    return new Structure(
        samples,
        inputs,
        other ? Collections.nCopies(delays.size(), 0) : delays,
        other,
        integrating);
  }

  Structure withIntegration(boolean other) {
    return new Structure(samples, inputs, delays, feedThrough, other);
  }

  /** Those that differ in one respect. Large orders move by a third. */
  List<Structure> neighbours() {
    List<Structure> all = new ArrayList<>();
    for (int way : List.of(1, -1)) {
      int otherSamples = samples + way * Math.max(1, samples / 3);
      int otherInputs = inputs + way * Math.max(1, inputs / 3);
      all.add(withOrders(otherSamples, inputs));
      all.add(withOrders(samples, otherInputs));
      all.add(withOrders(otherSamples, otherInputs));
      for (int j = 0; j < delays.size(); j++) {
        all.add(withDelay(j, delays.get(j) + way));
      }
    }
    all.add(withFeedThrough(!feedThrough));
    all.add(withIntegration(!integrating));
    return all.stream()
        .filter(s -> s.samples > 0 && s.inputs > 0 && Collections.min(s.delays) >= 0)
        .toList();
  }
}
