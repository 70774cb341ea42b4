package org.ngrcfmi.control;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.testing.Ode;
import org.ngrcfmi.twin.Twin;

/** Records a plant at a twin's training values, with random forces on some of its signals. */
final class Excitation {
  private static final int SAMPLES = 300;

  private Excitation() {}

  static List<Run> record(Ode ode, Twin twin, double[] start, double size, int... signals) {
    var random = new SplittableRandom(3);
    List<Run> runs = new ArrayList<>();
    for (double value : twin.coverage().trainingValues()) {
      var states = new Series.Builder(start.length, SAMPLES);
      var inputs = new Series.Builder(1 + signals.length, SAMPLES);
      for (double[] x = start; states.rows() < SAMPLES && Math.abs(x[0]) < 10; ) {
        double[] force = new double[x.length];
        double[] row = new double[1 + signals.length];
        row[0] = value;
        for (int j = 0; j < signals.length; j++) {
          row[1 + j] = size * random.nextGaussian();
          force[signals[j]] = row[1 + j];
        }
        states.add(x);
        inputs.add(row);
        x = ode.step(x, value, force, twin.step());
      }
      runs.add(new Run(states.build(), inputs.build()));
    }
    return runs;
  }
}
