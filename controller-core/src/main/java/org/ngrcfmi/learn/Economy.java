package org.ngrcfmi.learn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Prediction;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * Looks for a smaller twin that does what the best one does, outside the training range too. Plans,
 * scans and the controller all take time in proportion to the features.
 */
final class Economy {
  private static final double MAX_HELD_OUT_ERROR = 1e-4;

  /** The smaller twin stays within this many deviations of the best, in RMS. */
  private static final double MAX_DRIFT = 5e-4;

  /** Where the two are compared, in widths of the training range from its lower end. */
  private static final List<Double> PLACES = List.of(-1.5, -0.5, 0.0, 1.0, 1.5, 2.5);

  private record Probe(Series history, Schedule schedule, Series expected) {}

  private Economy() {}

  static Candidate smallestLike(
      Candidate best, List<Candidate> all, Examination exam, Stamina stamina) {
    if (best.features().taps() > 1 || best.twin().inputs().size() > 1) {
      return best;
    }
    List<Probe> probes = probes(best.twin(), exam.horizon());
    return all.stream()
        .filter(c -> c.features().taps() == 1 && c.error() <= MAX_HELD_OUT_ERROR)
        .filter(c -> c.twin().featureCount() < best.twin().featureCount())
        .sorted(Comparator.comparingInt(c -> c.twin().featureCount()))
        .filter(c -> probes.stream().allMatch(probe -> drift(c.twin(), probe) <= MAX_DRIFT))
        .filter(stamina::lasts)
        .findFirst()
        .orElse(best);
  }

  /** The best twin's motion once it has settled at each place where it does not diverge. */
  private static List<Probe> probes(Twin twin, int horizon) {
    Spread range = twin.coverage().inputs().get(0);
    List<Probe> probes = new ArrayList<>();
    for (double place : PLACES) {
      double value = range.min() + place * range.width();
      var anchor = twin.coverage().anchorsNear(value).get(0);
      var ramp = Schedule.ramp(anchor.parameter(), value, 3 * horizon * twin.step());
      Prediction run = twin.predict(anchor.history(), ramp, 8 * horizon);
      if (!run.diverged()) {
        Series expected = run.states().slice(3 * horizon, 4 * horizon + 1);
        probes.add(new Probe(expected.slice(0, 1), Schedule.constant(value), expected));
      }
    }
    return probes;
  }

  private static double drift(Twin twin, Probe probe) {
    Series expected = probe.expected();
    Prediction run = twin.predict(probe.history(), probe.schedule(), expected.rows() - 1);
    if (run.diverged()) {
      return Double.POSITIVE_INFINITY;
    }
    double squares = 0;
    for (int s = 0; s < expected.columns(); s++) {
      double deviation = twin.coverage().signals().get(s).deviation();
      for (int row = 0; row < expected.rows(); row++) {
        double error = (run.states().get(row, s) - expected.get(row, s)) / deviation;
        squares += error * error;
      }
    }
    return Math.sqrt(squares / (expected.rows() * expected.columns()));
  }
}
