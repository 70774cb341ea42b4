package org.ngrcfmi.app.run;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.app.pipeline.Experiment;
import org.ngrcfmi.app.pipeline.Shard;
import org.ngrcfmi.app.trial.TrialResult;

/** The results of the same trials with and without control, in the order of their numbers. */
record Grades(List<TrialResult> controlled, List<TrialResult> uncontrolled) {

  static Grades of(Experiment experiment, Shard shard) {
    int[] numbers = shard.of(experiment.scenario().trials().count());
    return new Grades(
        experiment.trials(true, numbers, null), experiment.trials(false, numbers, null));
  }

  /** The trial to show: the worst under control, and among equals the worst without it. */
  int example() {
    return IntStream.range(0, controlled.size())
        .boxed()
        .max(
            Comparator.<Integer, TrialResult.Verdict>comparing(i -> controlled.get(i).verdict())
                .thenComparing(i -> uncontrolled.get(i).verdict())
                .thenComparing(Comparator.reverseOrder()))
        .orElseThrow();
  }
}
