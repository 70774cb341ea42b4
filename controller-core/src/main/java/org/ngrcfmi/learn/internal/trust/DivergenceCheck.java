package org.ngrcfmi.learn.internal.trust;

import java.util.List;
import org.ngrcfmi.data.Series;
import org.ngrcfmi.data.Spread;
import org.ngrcfmi.twin.Schedule;
import org.ngrcfmi.twin.Stepper;
import org.ngrcfmi.twin.Twin;

/**
 * Tells a collapse of the plant from a failure of the polynomial. Every polynomial blows up far
 * enough from its data, so members that all diverge prove little. They must also agree, step by
 * step, on the way out until it is well beyond the recordings.
 */
public final class DivergenceCheck {
  /** Members agree on a step if they differ by less than this share of its length. */
  private static final double AGREEMENT = 0.05;

  /** How many widths outside the recorded signals members must agree on a collapse. */
  public static final double MIN_EXCURSION = 0.5;

  private DivergenceCheck() {}

  /**
   * How many widths outside the recorded signals the twin gets before its members dispute a step.
   */
  public static double undisputedReach(Twin twin, List<Twin> members, double value, int steps) {
    var anchor = twin.coverage().anchorsNear(value).get(0);
    var ramp = Schedule.ramp(anchor.parameter(), value, 0.1 * steps * twin.step());
    Series path = twin.predict(anchor.history(), ramp, steps).states();
    List<Spread> seen = twin.coverage().signals();
    int history = members.stream().mapToInt(p -> p.features().historyLength()).max().orElse(1);
    int from = path.rows() - 1;
    while (from > 0 && outside(seen, path, from) > 0) {
      from--;
    }
    double reach = 0;
    for (int row = Math.max(from, history - 1); row + 1 < path.rows(); row++) {
      for (Twin member : members) {
        if (!agrees(member, path, row, ramp.at(row * twin.step()))) {
          return reach;
        }
      }
      reach = Math.max(reach, outside(seen, path, row + 1));
    }
    return reach;
  }

  private static boolean agrees(Twin member, Series path, int row, double parameter) {
    Stepper stepper = member.stepper(path.slice(0, row + 1));
    stepper.step(parameter);
    double difference = 0;
    double length = 0;
    for (int s = 0; s < path.columns(); s++) {
      double width = member.coverage().signals().get(s).width();
      difference = Math.max(difference, Math.abs(stepper.get(s) - path.get(row + 1, s)) / width);
      length = Math.max(length, Math.abs(path.get(row + 1, s) - path.get(row, s)) / width);
    }
    return difference <= AGREEMENT * length;
  }

  static double outside(List<Spread> seen, Series path, int row) {
    double widths = 0;
    for (int s = 0; s < seen.size(); s++) {
      widths = Math.max(widths, seen.get(s).widthsOutside(path.get(row, s)));
    }
    return widths;
  }
}
