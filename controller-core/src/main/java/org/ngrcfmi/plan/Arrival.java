package org.ngrcfmi.plan;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.data.Names;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.measure.Attractor;
import org.ngrcfmi.measure.Settling;

/** Judges runs by their distance from a goal's target: in its held signal, or else in all. */
public final class Arrival {
  private final double tolerance;
  private final int held;
  private final Attractor target;

  /**
   * Traces the target.
   *
   * @param target settled runs on the target
   * @param usual each signal's spread in training
   */
  public Arrival(Goal goal, List<String> signals, List<Series> target, List<Spread> usual) {
    tolerance = goal.search().tolerance();
    held = goal.held() == null ? -1 : Names.indexOf("signal", goal.held(), signals);
    this.target =
        new Attractor(
            target.stream().map(this::judged).toList(),
            held < 0 ? usual : List.of(usual.get(held)));
  }

  public Settling of(Series run, double step, boolean noisy) {
    return noisy
        ? Settling.underNoise(judged(run), step, target, tolerance)
        : Settling.of(judged(run), step, target, tolerance);
  }

  public double distance(double[] sample) {
    return target.distance(judged(Series.of(sample)), 0);
  }

  private Series judged(Series run) {
    if (held < 0) {
      return run;
    }
    var column = new Series.Builder(1, run.rows());
    Arrays.stream(run.column(held)).forEach(column::add);
    return column.build();
  }
}
