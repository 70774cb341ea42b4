package org.ngrcfmi.fmi.internal.solver;

/**
 * Detects and locates state events: an indicator that passes between {@code z > 0} and {@code z <=
 * 0}.
 */
public final class Crossings {
  private final HybridSystem equations;
  private final Integrator integrator;
  private final double[] before;
  private final double[] after;
  private final double[] trial;
  private final double[] trialState;

  /** The indicators one step before {@code before}, and that step's size; 0 after an event. */
  private final double[] earlier;

  private double earlierSize;

  public Crossings(HybridSystem equations, Integrator integrator, int states, int indicators) {
    this.equations = equations;
    this.integrator = integrator;
    before = new double[indicators];
    after = new double[before.length];
    trial = new double[before.length];
    trialState = new double[states];
    earlier = new double[before.length];
  }

  /** Takes the FMU's present indicators as those to compare with. */
  public void reset() {
    equations.readIndicators(before);
    earlierSize = 0;
  }

  /**
   * Looks for an indicator that crosses and returns within a step, at whose end the FMU stands.
   *
   * @return how far into the step a parabola through an indicator's last three values turns on the
   *     other side of zero; or {@code size} if none does
   */
  public double suspectedDip(double size) {
    double first = size;
    equations.readIndicators(after);
    for (int i = 0; i < before.length && earlierSize > 0; i++) {
      double slope = (after[i] - before[i]) / size;
      double bend = (slope - (before[i] - earlier[i]) / earlierSize) / (size + earlierSize);
      double turn = (size - slope / bend) / 2;
      double there = before[i] + turn * (slope + bend * (turn - size));
      boolean side = before[i] > 0;
      if (side == (after[i] > 0) && side != (there > 0) && turn > 1e-3 * size && turn < first) {
        first = turn;
      }
    }
    copy(before, earlier);
    earlierSize = first;
    return first;
  }

  /**
   * Whether an indicator has crossed by the end of the step that {@link #suspectedDip} accepted.
   */
  public boolean endedAcross() {
    boolean crossed = differs(after);
    if (!crossed) {
      copy(after, before);
    }
    return crossed;
  }

  /** Whether an indicator has crossed; if none has, the present ones are those to compare with. */
  public boolean happened() {
    equations.readIndicators(after);
    return endedAcross();
  }

  /**
   * Shortens a step in which a crossing {@link #happened} so that it ends just past the first one.
   * Updates {@code next} and returns the new size. Secant steps alternate with bisection, since
   * some tools' indicators only ever are 1 or -1.
   */
  public double locate(double time, double[] state, double size, double[] next) {
    double low = 0;
    double high = size;
    double precision = Math.max(16 * Math.ulp(Math.abs(time) + size), 1e-12 * size);
    for (boolean secant = true; high - low > precision; secant = !secant) {
      double guess = low + (high - low) * (secant ? firstRoot() : 0.5);
      guess = Math.max(low + precision / 2, Math.min(guess, high - precision / 2));
      integrator.retake(time, state, guess, trialState);
      equations.move(time + guess, trialState);
      equations.readIndicators(trial);
      if (differs(trial)) {
        high = guess;
        copy(trial, after);
        copy(trialState, next);
      } else {
        low = guess;
        copy(trial, before);
      }
    }
    return high;
  }

  /** Where in the bracket, from 0 to 1, straight lines put the first crossing. */
  private double firstRoot() {
    double first = 1;
    for (int i = 0; i < before.length; i++) {
      double root = before[i] / (before[i] - after[i]);
      if ((before[i] > 0) != (after[i] > 0) && root < first) {
        first = root;
      }
    }
    return first;
  }

  private boolean differs(double[] indicators) {
    for (int i = 0; i < before.length; i++) {
      if ((before[i] > 0) != (indicators[i] > 0)) {
        return true;
      }
    }
    return false;
  }

  private static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }
}
