package org.ngrcfmi.control.internal.law;

import org.ngrcfmi.control.internal.model.DrivenModel;
import org.ngrcfmi.control.internal.model.Section;
import org.ngrcfmi.control.internal.supervisor.Limits;

/**
 * Constrained nonlinear model predictive control on the twin, solved by iterative LQR with limits.
 * Each sample starts from the last plan and its feedback gains, and makes a bounded number of
 * sweeps with a line search. Every plan keeps the limits.
 */
public final class PredictiveLaw {
  /** Each try of the line search takes this share of the last one's step. */
  private static final double BACKTRACK = 0.4;

  private static final int TRIES = 6;

  /** A sweep that saves less than this share of the cost is the last. */
  private static final double CONVERGED = 0.01;

  /** A cost below this is that of errors of about a ten-thousandth of the range. */
  private static final double NEGLIGIBLE = 1e-6;

  /**
   * The law's tables.
   *
   * @param sweeps the most iterations in a sample
   * @param reserve the share of each end of a command's range that later steps leave unused
   */
  public record Tables(int horizon, int sweeps, double reserve, PredictiveCost cost) {
    /** Writes what {@code law/predictive.c} reads. */
    public void write(Section out) {
      cost.write(out.add(sweeps, horizon, reserve));
    }
  }

  private final int sweeps;
  private final Horizon problem;
  private final RiccatiSweep sweep;
  private final double[] plan;
  private final double[] gains;
  private final double[] moves;
  private final double[] tried;
  private final double[] otherPlan;
  private final double[] otherGains;
  private boolean warm;

  public PredictiveLaw(Tables tables, DrivenModel model, Limits limits) {
    sweeps = tables.sweeps();
    problem = new Horizon(tables, model, limits);
    sweep = new RiccatiSweep(problem);
    plan = new double[(problem.steps + 1) * model.width];
    gains = new double[problem.steps * problem.commands * model.size];
    moves = new double[problem.steps * problem.commands];
    tried = new double[plan.length];
    otherPlan = new double[plan.length];
    otherGains = new double[gains.length];
  }

  /** Forgets the plan. */
  public void stop() {
    warm = false;
  }

  /** Fills {@code wanted} with the first commands of the plan; false if there is no finite plan. */
  public boolean demand(double[] point, double[] disturbances, double[] targets, double[] wanted) {
    problem.pose(point, disturbances, targets);
    double cost = Double.POSITIVE_INFINITY;
    if (warm) {
      cost = problem.predict(plan, gains, moves, 0, 1, tried);
      System.arraycopy(tried, 0, plan, 0, plan.length);
    }
    boolean restarted = !(cost < Double.POSITIVE_INFINITY);
    if (restarted) {
      cost = restart(Double.POSITIVE_INFINITY);
    }
    for (int i = 0; i < sweeps && cost < Double.POSITIVE_INFINITY; i++) {
      double expected = sweep.run(plan, gains, moves);
      double lower = Double.isNaN(expected) ? Double.POSITIVE_INFINITY : search(cost, expected);
      double enough = CONVERGED * cost + NEGLIGIBLE;
      if (!restarted && !(expected <= enough) && !(cost - lower > 0.1 * enough)) {
        restarted = true;
        lower = restart(lower);
      }
      boolean done = !(cost - lower > enough);
      cost = lower;
      if (done) {
        break;
      }
    }
    warm = cost < Double.POSITIVE_INFINITY;
    System.arraycopy(plan, problem.model.size, wanted, 0, wanted.length);
    return warm;
  }

  /** Shortens the sweep's step until it saves something. Returns the plan's cost. */
  private double search(double cost, double expected) {
    int tries = expected > CONVERGED * cost ? TRIES : 1;
    double share = 1;
    for (int i = 0; i < tries; i++, share *= BACKTRACK) {
      double lower = problem.predict(plan, gains, moves, share, 0, tried);
      if (lower < cost) {
        System.arraycopy(tried, 0, plan, 0, plan.length);
        return lower;
      }
    }
    return cost;
  }

  /**
   * Tries the plans that the twin's linearisation at the start gives, and takes one that costs
   * less. Their feedback keeps an unstable twin from running away, as a stale plan may.
   */
  private double restart(double cost) {
    problem.standStill(otherPlan);
    if (Double.isNaN(sweep.run(otherPlan, otherGains, moves))) {
      return cost;
    }
    double best = cost;
    double share = 1;
    for (int i = 0; i < TRIES; i++, share *= BACKTRACK) {
      double other = problem.predict(otherPlan, otherGains, moves, share, 0, tried);
      if (other < best) {
        best = other;
        System.arraycopy(tried, 0, plan, 0, plan.length);
        System.arraycopy(otherGains, 0, gains, 0, gains.length);
      }
    }
    return best;
  }
}
