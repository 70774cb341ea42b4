package org.ngrcfmi.app.study;

import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.app.transition.trial.TrialResult;
import org.ngrcfmi.app.transition.trial.TrialResult.Verdict;

/**
 * Consecutive trials of one cell.
 *
 * @param refusal why no controller could be made, in which case there are no trials; or empty
 */
record Batch(String refusal, List<Trial> trials) {
  Batch {
    trials = List.copyOf(trials);
  }

  /**
   * One trial's result.
   *
   * @param met whether it survived and met every objective, wherever it ended up
   * @param measures in the study's order; NaN where a measure does not apply
   */
  record Trial(int number, Verdict outcome, boolean met, List<Double> measures) {
    static Trial of(TrialResult result, List<Measure> measures) {
      TrialResult.Figures figures = result.figures();
      List<Double> values =
          IntStream.range(0, measures.size())
              .mapToObj(i -> figures == null ? Double.NaN : value(measures.get(i), figures, i))
              .toList();
      return new Trial(result.trial(), result.verdict(), figures != null && figures.met(), values);
    }

    private static double value(Measure measure, TrialResult.Figures figures, int index) {
      TrialResult.Tracking tracking = figures.tracking();
      return switch (measure) {
        case OBJECTIVE -> figures.objectives().get(0);
        case SETTLING_TIME -> figures.settlingTime();
        case HOLD_DISTANCE -> figures.holdDistance();
        case SCNR -> tracking == null ? Double.NaN : tracking.scnr();
        case TRACKING_ERROR -> tracking == null ? Double.NaN : tracking.error();
        default -> figures.extra().get(index);
      };
    }
  }
}
