package org.ngrcfmi.learn.internal.identify;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.internal.RidgeRegression;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * How a twin predicts as a controller uses it: from its observer's estimate, over a horizon, with
 * the disturbance held. Each fold is predicted by the fit that left it out.
 *
 * <p>Under feedback the recorded inputs answer disturbances that arrive within the horizon, so the
 * true plant would seem to err, and the controller's inverse would not. There the error is what the
 * signals' later shocks do not explain.
 *
 * @param errors each signal's root-mean-square error, in its unit
 */
record HorizonError(int steps, List<Double> errors) {
  /** The horizon of a controller with the usual settings, after the dead time. */
  private static final int HORIZON = 30;

  /** So many shocks at most are fitted for each row, lest they explain the error by chance. */
  private static final double SHOCKS_PER_ROW = 0.1;

  /** So many of the likeliest kinds of twin are tried over the horizon. */
  private static final int TRIED = 12;

  /** One of them is passed over if it errs this many times as much as another. */
  private static final double WORSE = 1.5;

  /**
   * Of ranked candidate models, those that also hold over the horizon. The likeliest single steps
   * may come from a polynomial that runs away within a few more.
   */
  static List<CandidateModel> sound(List<CandidateModel> ranked, Feedback feedback) {
    Set<List<?>> kinds = new HashSet<>();
    List<CandidateModel> tried =
        Stream.concat(
                ranked.stream().filter(one -> kinds.add(one.kind())).limit(TRIED),
                ranked.stream().filter(CandidateModel::isLinear).limit(1))
            .distinct()
            .toList();
    double[] errors =
        tried.stream().mapToDouble(one -> of(one, feedback).share(feedback.records())).toArray();
    double most = WORSE * Arrays.stream(errors).min().orElseThrow();
    return IntStream.range(0, errors.length)
        .filter(i -> errors[i] <= most)
        .mapToObj(tried::get)
        .toList();
  }

  /** The signals' mean error, in deviations. */
  double share(Records records) {
    return IntStream.range(0, errors.size())
        .mapToDouble(s -> errors.get(s) / records.signals.get(s).deviation())
        .average()
        .orElseThrow();
  }

  static HorizonError of(CandidateModel candidate, Feedback feedback) {
    Records records = feedback.records();
    int signals = records.signals.size();
    int steps =
        Math.max(
            1,
            Math.min(
                HORIZON + Collections.max(candidate.structure().delays()),
                records.longestInAFold() / 3));
    // Neighbouring shocks have about the same effect, so they may share a weight.
    int group = 1 + (int) (steps * signals / (SHOCKS_PER_ROW * records.searchSteps()));
    int shocks = feedback.isPresent() ? signals * (1 + (steps - 1) / group) : 0;
    var regression = new RidgeRegression(shocks, signals);
    int[] rows = {0};
    for (int fold = 0; fold < records.folds.size(); fold++) {
      SimulationErrorFit fit = candidate.fits.get(fold);
      var model = new DrivenModel(fit.readout.twin());
      for (Stretch stretch : Stretch.after(feedback.model().lags - 1, records.folds.get(fold))) {
        Series later = feedback.model().shocks(stretch);
        fit.observe(
            List.of(stretch),
            (run, row, estimate, disturbances, innovations) -> {
              if (row + steps > stretch.to()) {
                return;
              }
              double[] point = estimate.clone();
              double[] sample = new double[shocks + signals];
              for (int i = 0; i < steps; i++) {
                model.step(point, run.inputs(), row + i);
                Gram.addScaled(point, 1, disturbances, signals);
                for (int s = 0; shocks > 0 && s < signals; s++) {
                  sample[i / group * signals + s] += later.get(row + i - stretch.from(), s);
                }
              }
              for (int s = 0; s < signals; s++) {
                sample[shocks + s] = run.signals().get(row + steps, s) - point[s];
              }
              regression.add(sample);
              rows[0]++;
            });
      }
    }
    RidgeRegression.Penalised fit = regression.penalised(Double.MIN_NORMAL);
    double[] errors = new double[signals];
    Arrays.setAll(errors, s -> Math.sqrt(fit.squares(s) / (rows[0] - shocks)));
    return new HorizonError(
        steps,
        IntStream.range(0, signals)
            .mapToObj(
                s -> {
                  double lost = HeldOut.LOST * records.signals.get(s).deviation();
                  return rows[0] > shocks && errors[s] < lost ? errors[s] : lost;
                })
            .toList());
  }
}
