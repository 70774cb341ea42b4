package org.ngrcfmi.fmi.internal.solver;

import org.jspecify.annotations.Nullable;

/** Controls the step size, and changes to the implicit method while stability would limit it. */
public final class AdaptiveIntegrator implements Integrator {
  /** Step size times eigenvalue. No method follows a mode this fast; it has died out. */
  private static final double STIFF = 1.2;

  private static final double NOT_STIFF = 0.5;
  private static final int VOTES_TO_SWITCH = 15;

  /** Implicit steps cost more, so they pay only where they can be this many times as long. */
  private static final double WORTHWHILE = 10;

  private final Ode ode;
  private final ErrorNorm norm;
  private final DormandPrince explicit;
  private @Nullable Sdirk4 implicit;
  private int votes;
  private double longestLimit;
  private double proposal = Double.NaN;

  public AdaptiveIntegrator(Ode ode, ErrorNorm norm, int states) {
    this.ode = ode;
    this.norm = norm;
    explicit = new DormandPrince(ode, norm, states);
  }

  @Override
  public double advance(double time, double[] state, double limit, double[] next) {
    longestLimit = Math.max(longestLimit, limit);
    if (votes >= VOTES_TO_SWITCH) {
      implicit = implicit == null ? new Sdirk4(ode, norm, state.length) : null;
      votes = 0;
    }
    if (Double.isNaN(proposal)) {
      proposal = 1e-6 * limit;
    }
    double smallest = Math.max(4 * Math.ulp(time), 1e-20 * limit);
    proposal = Math.max(proposal, smallest);
    for (double growth = 5; ; growth = 1) {
      double size = proposal >= limit ? limit : Math.min(proposal, limit / 2);
      double error = attempt(time, state, size, next);
      double factor = 0.85 * StrictMath.pow(error, implicit == null ? -0.2 : -0.25);
      if (error <= 1) {
        // A step cut short by the limit says little against the size that was proposed.
        proposal = Math.min(size * factor, Math.max(size * growth, proposal));
        vote(size, next);
        return size;
      }
      if (size <= smallest) {
        return 0;
      }
      proposal = Math.max(smallest, size * Math.max(0.2, factor));
    }
  }

  @Override
  public void retake(double time, double[] state, double size, double[] next) {
    attempt(time, state, size, next);
  }

  @Override
  public void slowDown() {
    proposal = Double.NaN;
  }

  private double attempt(double time, double[] state, double size, double[] next) {
    return implicit == null
        ? explicit.attempt(time, state, size, next)
        : implicit.attempt(time, state, size, next);
  }

  private void vote(double size, double[] next) {
    boolean other =
        implicit == null
            ? WORTHWHILE * size < longestLimit && size * explicit.stiffness(next) > STIFF
            : proposal * implicit.stiffness() < NOT_STIFF;
    votes = other ? votes + 1 : Math.max(0, votes - 1);
  }
}
