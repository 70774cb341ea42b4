package org.ngrcfmi.learn.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.DrivenTwin;

/**
 * How twins run freely through the folds that their fits left out.
 *
 * @param window of the starts that do best; see {@link FreeRun#start}
 * @param errors for each fold, each signal's root-mean-square error in its deviations
 */
record HeldOut(Records records, int window, List<double[]> errors) {
  private static final List<Integer> WINDOWS = List.of(0, 16);

  /** A free run from a record's beginning starts at this row, so that all twins have a history. */
  static final int WARM_UP = 19;

  /** A run that is lost counts as an error of this many deviations. */
  static final double LOST = 3;

  /** {@code twins} has one for each fold. Their runs take up to {@code reach} steps. */
  static HeldOut of(Dictionary dictionary, List<DrivenTwin> twins, int reach) {
    return WINDOWS.stream()
        .map(
            window ->
                new HeldOut(
                    dictionary.records,
                    window,
                    IntStream.range(0, twins.size())
                        .mapToObj(fold -> errors(dictionary, twins.get(fold), fold, reach, window))
                        .toList()))
        .min(Comparator.comparingDouble(HeldOut::error))
        .orElseThrow();
  }

  /** The same for the innovations of some fits' observers. */
  static HeldOut ofObservers(Records records, List<SimulationErrorFit> fits) {
    List<double[]> errors = new ArrayList<>();
    for (int fold = 0; fold < fits.size(); fold++) {
      var rows = new Series.Builder(records.signals.size(), Stretch.steps(records.folds.get(fold)));
      boolean lasts =
          fits.get(fold)
              .observe(
                  records.folds.get(fold), (run, row, point, drift, misses) -> rows.add(misses));
      List<Spread> misses = Spread.ofColumns(List.of(rows.build()));
      errors.add(
          IntStream.range(0, misses.size())
              .mapToDouble(
                  s ->
                      Math.hypot(misses.get(s).mean(), misses.get(s).deviation())
                          / records.signals.get(s).deviation())
              .map(error -> lasts && error < LOST ? error : LOST)
              .toArray());
    }
    return new HeldOut(records, 0, errors);
  }

  /** The mean over the folds and the signals. */
  double error() {
    return errors.stream().flatMapToDouble(Arrays::stream).average().orElseThrow();
  }

  double error(int fold) {
    return Arrays.stream(errors.get(fold)).average().orElseThrow();
  }

  /** Each signal's root-mean-square error over all folds, in its own unit. */
  List<Double> pooled() {
    return IntStream.range(0, records.signals.size())
        .mapToObj(
            s ->
                records.signals.get(s).deviation()
                    * Math.sqrt(
                        errors.stream()
                            .mapToDouble(fold -> fold[s] * fold[s])
                            .average()
                            .orElseThrow()))
        .toList();
  }

  private static double[] errors(
      Dictionary dictionary, DrivenTwin twin, int fold, int reach, int window) {
    List<Spread> signals = dictionary.records.signals;
    double[] squares = new double[signals.size()];
    int count = 0;
    for (Stretch whole : dictionary.records.folds.get(fold)) {
      Run run = dictionary.runs.get(whole.run());
      int first = Math.max(whole.from(), Math.min(WARM_UP, run.samples() / 8));
      for (Stretch part :
          new Stretch(whole.run(), first, Math.max(first, whole.to())).split(reach)) {
        Series predicted = FreeRun.of(twin, run, part.from(), part.to(), window);
        for (int i = 0; i < predicted.rows(); i++, count++) {
          for (int s = 0; s < squares.length; s++) {
            double miss =
                (predicted.get(i, s) - run.signals().get(part.from() + 1 + i, s))
                    / signals.get(s).deviation();
            squares[s] += Math.abs(miss) < 10 * LOST ? miss * miss : 100 * LOST * LOST;
          }
        }
      }
    }
    int rows = Math.max(1, count);
    return Arrays.stream(squares).map(sum -> Math.min(LOST, Math.sqrt(sum / rows))).toArray();
  }
}
