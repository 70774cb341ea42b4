package org.ngrcfmi.learn.internal.select;

import java.util.ArrayList;
import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Prediction;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Twin;

/**
 * Stretches of a twin's settled motion, inside and outside the training range, along which other
 * twins are compared with it. For twins with one tap and one input.
 */
public final class Probes {
  /** Where twins are compared, in widths of the training range from its lower end. */
  private static final List<Double> PLACES = List.of(-1.5, -0.5, 0.0, 1.0, 1.5, 2.5);

  private record Probe(Schedule schedule, Series expected) {}

  private final List<Probe> probes = new ArrayList<>();

  /** Leaves out the places where {@code twin} diverges. */
  public Probes(Twin twin, int horizon) {
    Spread range = twin.coverage().parameter();
    for (double place : PLACES) {
      double value = range.min() + place * range.width();
      var anchor = twin.coverage().anchorsNear(value).get(0);
      var ramp = Schedule.ramp(anchor.parameter(), value, 3 * horizon * twin.step());
      Prediction run = twin.predict(anchor.history(), ramp, 8 * horizon);
      if (!run.diverged()) {
        Series expected = run.states().slice(3 * horizon, 4 * horizon + 1);
        probes.add(new Probe(Schedule.constant(value), expected));
      }
    }
  }

  public static boolean suit(Twin twin) {
    return twin.features().taps() == 1 && twin.inputs().size() == 1;
  }

  /** Whether a twin stays within so many deviations of every probe, in RMS. */
  boolean isWithin(Twin twin, double deviations) {
    return !probes.isEmpty() && probes.stream().allMatch(p -> drift(twin, p) <= deviations);
  }

  /** Whether, along every probe, one twin drifts by less than a share of what the other does. */
  public boolean isNearer(Twin twin, double share, Twin other) {
    return !probes.isEmpty()
        && probes.stream().allMatch(p -> drift(twin, p) < share * Math.min(1, drift(other, p)));
  }

  private static double drift(Twin twin, Probe probe) {
    Series expected = probe.expected();
    Prediction run = twin.predict(expected.slice(0, 1), probe.schedule(), expected.rows() - 1);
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
