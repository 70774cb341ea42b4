package org.ngrcfmi.track.internal;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.ngrcfmi.control.Actuator;
import org.ngrcfmi.control.Band;
import org.ngrcfmi.control.Levels;
import org.ngrcfmi.control.TrackingProblem;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.track.trial.Campaign;
import org.ngrcfmi.track.trial.Pace;

/** Random inputs for exploration: levels of random size, each held for a random time. */
@SuppressWarnings("deprecation")
final class Excitation {
  /** Ten runs of this length fill an exploration, so that it has several starts. */
  private static final int SAMPLES = 300;

  /** About eight rise times, so that the longest levels show the steady gain. */
  private static final int LONGEST_LEVEL = 60;

  private Excitation() {}

  /**
   * The inputs of one run. Every third is gentle, which keeps an unstable plant for longer, and
   * every third is centred anywhere, which takes a slow plant to the ends of its range.
   */
  static Series inputs(TrackingProblem problem, double step, int seed, int number) {
    Random random = Campaign.Purpose.EXCITATION.random(seed, number);
    double amplitude =
        number % 3 == 2 ? logUniform(random, 0.02, 0.3) : 0.2 + 0.8 * random.nextDouble();
    double[][] rows = new double[SAMPLES][problem.driven().size()];
    for (int j = 0; j < problem.inputs().size(); j++) {
      Band range = problem.inputs().get(j);
      double centre = number % 3 == 1 ? range.at(random.nextDouble()) : problem.resting().get(j);
      double low = range.clip(centre - amplitude * (centre - range.min()));
      double high = range.clip(centre + amplitude * (range.max() - centre));
      double longest = number % 2 == 0 ? LONGEST_LEVEL : LONGEST_LEVEL / 6.0;
      for (int i = 0; i < SAMPLES; ) {
        double level = low + (high - low) * random.nextDouble();
        // A staged actuator is at its max for that share of the time, or on any level.
        Optional<Levels> levels = problem.operation().levelsOf(range.name());
        if (levels.isPresent()) {
          level =
              random.nextInt(3) == 0
                  ? range.at(random.nextDouble())
                  : range.at(random.nextDouble()) < level ? range.max() : range.min();
        }
        for (int end = i + (int) logUniform(random, 1, longest); i < Math.min(end, SAMPLES); i++) {
          rows[i][j] = level;
        }
      }
    }
    List<Double> slews = Pace.slews(problem, step);
    for (int j = 0; j < slews.size(); j++) {
      // The twin cannot see a load, so half of the runs are free of it. The others show the states
      // that it leads to.
      TrackingProblem.Load load = problem.loads().get(j);
      double way = number % 2 == 0 ? 0 : load.range().at(random.nextDouble()) - load.start();
      for (int i = 0; i < SAMPLES; i++) {
        rows[i][problem.inputs().size() + j] =
            load.start() + Math.copySign(Math.min(Math.abs(way), i * slews.get(j)), way);
      }
    }
    return limited(problem, step, Series.of(rows));
  }

  /** The inputs as the actuators' rates and levels let them follow. */
  static Series limited(TrackingProblem problem, double step, Series wanted) {
    double[][] rows = wanted.toRows();
    for (int j = 0; j < problem.actuators().size(); j++) {
      Actuator actuator = problem.actuators().get(j);
      double slew = actuator.rate() * step;
      double last = actuator.neutral();
      Optional<Levels> levels = problem.operation().levelsOf(actuator.name());
      for (double[] row : rows) {
        last =
            levels.isPresent()
                ? levels.get().nearest(row[j])
                : Math.max(last - slew, Math.min(last + slew, row[j]));
        row[j] = last;
      }
    }
    return Series.of(rows);
  }

  private static double logUniform(Random random, double low, double high) {
    return low * StrictMath.pow(high / low, random.nextDouble());
  }
}
