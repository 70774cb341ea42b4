package org.ngrcfmi.learn.internal.identify;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.internal.RidgeRegression;

/** Estimates each input's dead time, as the delay at which a small linear model fits best. */
final class DeadTime {
  static final int LONGEST = 100;

  private static final int MAX_ROWS = 3000;
  private static final int SAMPLES = 3;

  private DeadTime() {}

  static List<Integer> of(Records records) {
    List<Stretch> stretches = records.without(-1);
    int longestRun = stretches.stream().mapToInt(Stretch::to).max().orElseThrow();
    int inputs = records.inputs.size();
    int longest =
        Math.min(
            Math.min(LONGEST, 200 / inputs),
            Math.min(longestRun / 4, Stretch.steps(stretches) / 10));
    int[] delays = new int[inputs];
    for (int pass = 0; pass < Math.min(2, inputs); pass++) {
      for (int j = 0; j < inputs; j++) {
        int input = j;
        double[] errors =
            IntStream.rangeClosed(0, longest)
                .parallel()
                .mapToDouble(
                    delay -> {
                      int[] tried = delays.clone();
                      tried[input] = delay;
                      return error(records, stretches, tried, longest + SAMPLES);
                    })
                .toArray();
        delays[j] =
            IntStream.rangeClosed(0, longest)
                .boxed()
                .min(Comparator.comparingDouble(d -> errors[d]))
                .orElseThrow();
      }
    }
    return Arrays.stream(delays).boxed().toList();
  }

  /** The sum of the logarithms of each signal's squared one-step errors. */
  private static double error(Records records, List<Stretch> stretches, int[] delays, int first) {
    int signals = records.signals.size();
    int features = 1 + SAMPLES * signals + delays.length;
    var regression = new RidgeRegression(features, signals);
    int stride = Math.max(1, Stretch.steps(stretches) / MAX_ROWS);
    double[] row = new double[features + signals];
    for (Stretch stretch : stretches) {
      Run run = records.data.runs().get(stretch.run());
      for (int i = Math.max(first, stretch.from()); i < stretch.to(); i += stride) {
        int at = 0;
        row[at++] = 1;
        for (int j = 0; j < delays.length; j++) {
          row[at++] = standardised(run.inputs().get(i - delays[j], j), records.inputs.get(j));
        }
        for (int sample = i + 1 - SAMPLES; sample <= i + 1; sample++) {
          for (int s = 0; s < signals; s++) {
            row[at++] = standardised(run.signals().get(sample, s), records.signals.get(s));
          }
        }
        regression.add(row);
      }
    }
    RidgeRegression.Penalised fit = regression.penalised(1e-9);
    return IntStream.range(0, signals).mapToDouble(s -> StrictMath.log(fit.squares(s))).sum();
  }

  private static double standardised(double value, Spread spread) {
    return (value - spread.mean()) / spread.deviation();
  }
}
