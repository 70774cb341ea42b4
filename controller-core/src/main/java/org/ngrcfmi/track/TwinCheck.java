package org.ngrcfmi.track;

import java.util.List;
import java.util.stream.IntStream;
import org.ngrcfmi.control.TrackingDesign;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Testbed;
import org.ngrcfmi.track.trial.Trial;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/**
 * A twin against a closed-loop run of the plant that it has not learned from. The twin gets the
 * run's inputs, and the run's signals only once in every {@link #SEGMENT} samples, since a free run
 * of an unstable plant would part from any twin.
 *
 * @param measured the twin's signals as the plant gave them
 * @param predicted the same rows by the twin
 * @param errors per signal, the root-mean-square difference as a share of the signal's deviation
 */
@SuppressWarnings("deprecation")
public record TwinCheck(Series measured, Series predicted, List<Double> errors) {
  public static final int SEGMENT = 20;

  public static TwinCheck of(Testbed testbed, TrackingDesigner.Result result) {
    TrackingDesign design = result.design();

    Trial trial = result.campaign().dithered(Campaign.Purpose.VALIDATION, 0, 60);
    Run run = testbed.control(List.of(design), List.of(trial)).get(0).recorded(design.problem());
    return of(design.twin(), design.problem().signals(), run);
  }

  /**
   * The same along any run, which has the twin's inputs and the signals named in {@code columns}.
   */
  public static TwinCheck of(DrivenTwin twin, List<String> columns, Run run) {
    Taps taps = Taps.of(twin, columns);
    List<Integer> signals = taps.signals();
    var model = new DrivenModel(twin);
    var measured = new Series.Builder(signals.size(), run.samples());
    var predicted = new Series.Builder(signals.size(), run.samples());
    double[] squares = new double[signals.size()];
    for (int from = taps.firstRow(); from + 1 < run.samples(); from += SEGMENT) {
      Series free = taps.freeRun(model, run, from, Math.min(SEGMENT, run.samples() - 1 - from));
      predicted.addAll(free);
      for (int i = 0; i < free.rows(); i++) {
        double[] truth = taps.point(run, from + 1 + i);
        measured.add(truth);
        for (int s = 0; s < squares.length; s++) {
          squares[s] += (free.get(i, s) - truth[s]) * (free.get(i, s) - truth[s]);
        }
      }
    }
    List<Spread> spreads = Spread.ofColumns(List.of(measured.build()));
    return new TwinCheck(
        measured.build(),
        predicted.build(),
        IntStream.range(0, squares.length)
            .mapToObj(s -> Math.sqrt(squares[s] / measured.rows()) / spreads.get(s).deviation())
            .toList());
  }
}
