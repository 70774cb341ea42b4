package org.ngrcfmi.app.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.ngrcfmi.app.transition.trial.TrialResult.Verdict;

/** All trials of one cell. */
record Tally(Cell cell, String refusal, List<Batch.Trial> trials) {
  int count(Predicate<Batch.Trial> test) {
    return (int) trials.stream().filter(test).count();
  }

  int count(Verdict outcome) {
    return count(trial -> trial.outcome() == outcome);
  }

  /** A measure's values in the trials that have it. */
  double[] values(int measure) {
    return trials.stream()
        .mapToDouble(trial -> trial.measures().get(measure))
        .filter(value -> !Double.isNaN(value))
        .toArray();
  }

  double mean(int measure) {
    return Arrays.stream(values(measure)).average().orElse(Double.NaN);
  }

  /** The sample standard deviation. */
  double deviation(int measure) {
    double mean = mean(measure);
    double[] values = values(measure);
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return values.length < 2 ? Double.NaN : Math.sqrt(squares / (values.length - 1));
  }
}
