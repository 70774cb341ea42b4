package org.ngrcfmi.control.internal.reference;

import java.util.List;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * The host's set points as the law sees them. After enabling they slide from where the plant is, so
 * that the commands do not jump.
 */
public final class SetPoints {
  /**
   * A tracked signal.
   *
   * @param reach the law is given no set point farther than this from the signal
   */
  public record Tracked(int signal, double reach) {}

  /**
   * The tables.
   *
   * @param slide how many samples the way from the plant to the set points takes
   * @param lower each signal's soft bound, which like {@code upper} may be infinite
   */
  public record Tables(int slide, List<Tracked> tracked, List<Double> lower, List<Double> upper) {
    /** Writes what {@code reference/setpoints.c} reads. */
    public void write(Section out) {
      out.add(slide, tracked.size());
      tracked.forEach(one -> out.add(one.signal(), one.reach()));
      out.add(lower).add(upper);
    }
  }

  private final Tables tables;
  private int remaining;

  public SetPoints(Tables tables) {
    this.tables = tables;
  }

  /** While idle: the references follow the plant. */
  public void idle(double[] state, double[] references) {
    remaining = tables.slide();
    for (int i = 0; i < references.length; i++) {
      references[i] = state[tables.tracked().get(i).signal()];
    }
  }

  /**
   * Moves the references to the set points, and gives the law its target for each signal.
   *
   * @return false if a set point is not finite; its reference then stays
   */
  public boolean follow(double[] setPoints, double[] state, double[] references, double[] targets) {
    boolean finite = true;
    for (int i = 0; i < references.length; i++) {
      if (Double.isFinite(setPoints[i])) {
        double left = remaining > 1 ? 1 - 1.0 / remaining : 0;
        references[i] = left * references[i] + (1 - left) * setPoints[i];
      } else {
        finite = false;
      }
      Tracked one = tables.tracked().get(i);
      double low = state[one.signal()] - one.reach();
      double high = state[one.signal()] + one.reach();
      targets[one.signal()] =
          references[i] < low ? low : references[i] > high ? high : references[i];
    }
    remaining = Math.max(0, remaining - 1);
    return finite;
  }
}
