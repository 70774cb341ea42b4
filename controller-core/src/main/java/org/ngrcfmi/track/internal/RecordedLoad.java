package org.ngrcfmi.track.internal;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.track.trial.LoadProbe;
import org.ngrcfmi.twin.DrivenTwin;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Taps;

/**
 * What must be added to a twin's signals in each step for it to go as the recordings did: the loads
 * that were not logged, and the twin's own errors.
 *
 * @param parts of up to {@link LoadProbe#REPLAY} steps, each about its own mean, so that the plant
 *     can afterwards go back to where it was
 */
public record RecordedLoad(List<Series> parts) {
  /** Feedback amplifies what it is too slow for, by up to its peak sensitivity of usually 2. */
  private static final double AMPLIFIED = 2;

  /** The runs have the twin's signals, free of their sensors' noise, and its inputs. */
  public static RecordedLoad of(DrivenTwin twin, List<Run> runs) {
    var model = new DrivenModel(twin);
    Taps taps = Taps.of(twin);
    List<Series> parts = new ArrayList<>();
    for (Run run : runs) {
      int steps = run.samples() - 1;
      int count = (steps + LoadProbe.REPLAY - 1) / LoadProbe.REPLAY;
      for (int part = 0; part < count; part++) {
        int from = Math.max(taps.firstRow(), steps * part / count);
        int to = steps * (part + 1) / count;
        if (to > from) {
          parts.add(centred(errors(model, taps, run, from, to)));
        }
      }
    }
    return new RecordedLoad(parts);
  }

  /**
   * The error that it leaves possible in each signal. It follows from how far it pushes the twin in
   * open loop, in the samples that any robust loop needs to catch up.
   */
  public double[] errors(DrivenTwin twin, List<Double> levels, double[] inputs) {
    var model = new DrivenModel(twin);
    int reaction = LoadProbe.reaction(twin.deadTime());
    double[] most = new double[model.signals];
    for (Series part : parts) {
      for (int from = 0; from < part.rows(); from += reaction / 2) {
        double[] calm = model.atRest(levels, inputs);
        double[] pushed = calm.clone();
        for (int row = from; row < Math.min(part.rows(), from + reaction); row++) {
          model.step(calm);
          model.step(pushed);
          for (int s = 0; s < most.length; s++) {
            pushed[s] += part.get(row, s);
            most[s] = Math.max(most[s], AMPLIFIED * Math.abs(pushed[s] - calm[s]));
          }
        }
      }
    }
    return most;
  }

  private static double[][] errors(DrivenModel model, Taps taps, Run run, int from, int to) {
    double[][] errors = new double[to - from][model.signals];
    for (int row = from; row < to; row++) {
      double[] point = taps.point(run, row);
      model.step(point);
      for (int s = 0; s < model.signals; s++) {
        errors[row - from][s] = run.signals().get(row + 1, s) - point[s];
      }
    }
    return errors;
  }

  private static Series centred(double[][] rows) {
    List<Spread> spreads = Spread.ofColumns(List.of(Series.of(rows)));
    for (double[] row : rows) {
      for (int s = 0; s < row.length; s++) {
        row[s] -= spreads.get(s).mean();
      }
    }
    return Series.of(rows);
  }
}
