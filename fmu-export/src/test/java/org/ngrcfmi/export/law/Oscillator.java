package org.ngrcfmi.export.law;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.ngrcfmi.data.Recordings;
import org.ngrcfmi.data.Run;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.twin.FeatureMap;
import org.ngrcfmi.twin.Twin;

/** A sampled oscillator whose amplitude grows with the parameter {@code p}. */
final class Oscillator {
  static final double STEP = 0.1;

  private Oscillator() {}

  static double[] step(double[] state, double p, double forceX, double forceY) {
    double x = state[0];
    double y = state[1];
    double growth = p - x * x - y * y;
    return new double[] {
      x + STEP * (growth * x - y + forceX), y + STEP * (growth * y + x + forceY)
    };
  }

  /** A run with random forces, whose inputs are p and the two forces. */
  static List<Run> excited() {
    var random = new SplittableRandom(1);
    var states = new Series.Builder(2, 500);
    var inputs = new Series.Builder(3, 500);
    double[] x = {0.5, 0.5};
    while (states.rows() < 500) {
      double[] u = {0.7, 0.1 * random.nextGaussian(), 0.1 * random.nextGaussian()};
      states.add(x);
      inputs.add(u);
      x = step(x, u[0], u[1], u[2]);
    }
    return List.of(new Run(states.build(), inputs.build()));
  }

  static Twin twin(FeatureMap features) {
    List<Run> runs = new ArrayList<>();
    for (double p : new double[] {0.5, 0.7, 0.9}) {
      for (double start : new double[] {0.1, 0.5, 1.5}) {
        var states = new Series.Builder(2, 200);
        for (double[] x = {start, p - 0.6}; states.rows() < 200; x = step(x, p, 0, 0)) {
          states.add(x);
        }
        runs.add(Run.at(states.build(), p));
      }
    }
    return Twin.train(new Recordings(List.of("x", "y"), List.of("p"), STEP, runs), features, 1e-8);
  }
}
