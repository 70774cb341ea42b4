package org.ngrcfmi.learn.internal.select;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.twin.internal.RegressionRows;

/**
 * Regression rows averaged over a triangular window. Each row is a linear equation for the weights,
 * so any average of rows is one too: smoothing them damps sensor noise and, unlike smoothing the
 * signals, leaves the dynamics as they are.
 */
final class SmoothedRows {
  private final RegressionRows rows;
  private final int reach;
  private final double[][] recent;
  private final int[] recentSamples;
  private final double[] sum;
  private @Nullable Run recentRun;

  /** The window takes in {@code reach} samples to either side. */
  SmoothedRows(RegressionRows rows, int width, int reach) {
    this.rows = rows;
    this.reach = reach;
    recent = new double[2 * reach + 1][width];
    recentSamples = new int[recent.length];
    sum = new double[width];
  }

  /** The row around the step from {@code sample} to the next; valid until the next call. */
  @SuppressWarnings("ReferenceEquality") // Equal runs are costly to recognise and gain nothing.
  double[] at(Run run, int sample) {
    if (reach == 0) {
      return rows.at(run, sample);
    }
    if (run != recentRun) {
      recentRun = run;
      Arrays.fill(recentSamples, -1);
    }
    int half = Math.min(reach, Math.min(sample - rows.firstSample(), run.samples() - 2 - sample));
    // The narrower windows at a run's ends are weighted to carry as much noise as the others.
    double scale = 1 / (Math.sqrt((half + 1.0) * (reach + 1)) * (reach + 1));
    Arrays.fill(sum, 0);
    for (int offset = -half; offset <= half; offset++) {
      add(row(run, sample + offset), scale * (half + 1 - Math.abs(offset)));
    }
    return sum;
  }

  private double[] row(Run run, int sample) {
    int place = sample % recent.length;
    if (recentSamples[place] != sample) {
      recentSamples[place] = sample;
      System.arraycopy(rows.at(run, sample), 0, recent[place], 0, sum.length);
    }
    return recent[place];
  }

  private void add(double[] row, double weight) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * row[i];
    }
  }
}
