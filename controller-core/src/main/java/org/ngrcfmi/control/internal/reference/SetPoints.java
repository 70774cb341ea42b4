package org.ngrcfmi.control.internal.reference;

import java.util.List;
import org.ngrcfmi.control.internal.supervisor.Fault;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * The host's set points as the law sees them. After enabling they slide from where the plant is, so
 * that the commands do not jump. Beyond their designed range they go only as far, and as fast, as
 * design found harmless.
 */
public final class SetPoints {
  /**
   * Beyond its range, a reference waits for a plant that is over this share of the range behind.
   */
  private static final double BEHIND = 0.05;

  /** A set point within this share of the range beyond it may be rounding, and is not reported. */
  private static final double ROUNDING = 1e-3;

  /** Each unit of detuning adds this many samples to the references' lag: half a rise time. */
  private static final double LAG = 4;

  /**
   * A tracked signal.
   *
   * @param reach the law is given no set point farther than this from the signal
   * @param min with {@code max}, the designed range
   * @param lowest with {@code highest}, how far a set point is followed
   * @param creep the most that a reference goes on in a sample beyond the designed range
   */
  public record Tracked(
      int signal,
      double reach,
      double min,
      double max,
      double lowest,
      double highest,
      double creep) {}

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
      tracked.forEach(t -> out.add(t.signal, t.reach, t.min, t.max, t.lowest, t.highest, t.creep));
      out.add(lower).add(upper);
    }
  }

  private final Tables tables;
  private int remaining;
  private boolean brisk;

  public SetPoints(Tables tables) {
    this.tables = tables;
  }

  /**
   * While the law does not run: the references follow the plant.
   *
   * @param starting whether the law runs from the first sample on. The slide is then quick at
   *     first, and else even.
   */
  public void idle(double[] state, double[] references, boolean starting) {
    brisk = starting;
    remaining = tables.slide();
    for (int i = 0; i < references.length; i++) {
      references[i] = state[tables.tracked().get(i).signal()];
    }
  }

  /**
   * Moves the references to the set points, and gives the law its target for each signal. The
   * reference of a set point that is not finite stays.
   */
  public Fault follow(
      double[] setPoints, double detune, double[] state, double[] references, double[] targets) {

    double ratio = remaining > 1 ? 1 - 1.0 / remaining : 0;
    double left = Math.max(brisk ? ratio * ratio * ratio : ratio, 1 - 1 / (1 + LAG * (detune - 1)));
    Fault fault = Fault.NONE;
    for (int i = 0; i < references.length; i++) {
      Tracked one = tables.tracked().get(i);
      double now = state[one.signal];
      double width = one.max - one.min;
      if (Double.isFinite(setPoints[i])) {
        double creep =
            Math.abs(now - references[i]) <= BEHIND * width || one.creep > width ? one.creep : 0;
        double low = Math.max(one.lowest, Math.min(one.min, references[i] - creep));
        double high = Math.min(one.highest, Math.max(one.max, references[i] + creep));
        references[i] = left * references[i] + (1 - left) * clamp(setPoints[i], low, high);
        boolean outside =
            Math.abs(setPoints[i] - clamp(setPoints[i], one.min, one.max)) > ROUNDING * width;
        fault = fault.or(outside ? Fault.SET_POINT_OUT_OF_RANGE : Fault.NONE);
      } else {
        fault = Fault.BAD_SET_POINT;
      }
      targets[one.signal] = clamp(references[i], now - one.reach, now + one.reach);
    }
    remaining = Math.max(0, remaining - 1);
    return fault;
  }

  private static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }
}
