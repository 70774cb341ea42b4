package org.ngrcfmi.control.internal.law;

import org.ngrcfmi.control.internal.model.DrivenModel;
import org.ngrcfmi.control.internal.model.Section;
import org.ngrcfmi.control.internal.supervisor.Limits;

/**
 * Constrained nonlinear model predictive control on the twin, solved by iterative LQR with limits.
 * Each sample starts from the last plan and its feedback gains, and makes a bounded number of
 * passes over the horizon: backward sweeps, and predictions for the line search. What is left
 * undone falls to the next sample. Every plan keeps the limits.
 */
public final class PredictiveLaw {
  /** Each try of the line search takes this share of the last one's step. */
  private static final double BACKTRACK = 0.3;

  private static final int TRIES = 3;

  /** A fresh start needs a sweep and two tries. */
  private static final int RESTART_PASSES = 3;

  /** A sweep that saves less than this share of the cost is the last. */
  private static final double CONVERGED = 0.01;

  /** A cost below this is that of errors of about a ten-thousandth of the range. */
  private static final double NEGLIGIBLE = 1e-6;

  /**
   * The law's tables.
   *
   * @param passes the most sweeps and predictions in a sample
   * @param reserve the share of each end of a command's range that later steps leave unused
   */
  public record Tables(int horizon, int passes, double reserve, PredictiveCost cost) {
    /** Writes what {@code law/predictive.c} reads. */
    public void write(Section out) {
      cost.write(out.add(passes, horizon, reserve));
    }
  }

  private final int passes;
  private final Horizon problem;
  private final RiccatiSweep sweep;
  private final double[] plan;
  private final double[] gains;
  private final double[] moves;
  private final double[] tried;
  private final double[] otherPlan;
  private final double[] otherGains;
  private boolean warm;
  private int passesLeft;

  public PredictiveLaw(Tables tables, DrivenModel model, Limits limits) {
    passes = tables.passes();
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
    passesLeft = passes;
    problem.pose(point, disturbances, targets);
    double cost = Double.POSITIVE_INFINITY;
    if (warm) {
      cost = tryPlan(plan, gains, 0, 1);
      System.arraycopy(tried, 0, plan, 0, plan.length);
    }
    boolean restarted = !(cost < Double.POSITIVE_INFINITY);
    if (restarted) {
      cost = restart(Double.POSITIVE_INFINITY);
    }
    while (passesLeft > 1 && cost < Double.POSITIVE_INFINITY) {
      double expected = runSweep(plan, gains);
      double lower = Double.isNaN(expected) ? Double.POSITIVE_INFINITY : search(cost, expected);
      double enough = CONVERGED * cost + NEGLIGIBLE;
      boolean stalled = !(expected <= enough) && !(cost - lower > 0.1 * enough);
      if (stalled && !restarted && passesLeft >= RESTART_PASSES) {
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

  private double runSweep(double[] along, double[] feedback) {
    passesLeft--;
    return sweep.run(along, feedback, moves);
  }

  private double tryPlan(double[] from, double[] feedback, double share, int shift) {
    passesLeft--;
    return problem.predict(from, feedback, moves, share, shift, tried);
  }

  /** Shortens the sweep's step until it saves something. Returns the plan's cost. */
  private double search(double cost, double expected) {
    int tries = expected > CONVERGED * cost ? TRIES : 1;
    double share = 1;
    for (int i = 0; i < tries && passesLeft > 0; i++, share *= BACKTRACK) {
      double lower = tryPlan(plan, gains, share, 0);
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
    if (Double.isNaN(runSweep(otherPlan, otherGains))) {
      return cost;
    }
    double best = cost;
    double last = Double.POSITIVE_INFINITY;
    for (double share = 1; passesLeft > 0; share *= BACKTRACK) {
      double other = tryPlan(otherPlan, otherGains, share, 0);
      if (other > last) {
        break;
      }
      last = other;
      if (other < best) {
        best = other;
        System.arraycopy(tried, 0, plan, 0, plan.length);
        System.arraycopy(otherGains, 0, gains, 0, gains.length);
      }
    }
    return best;
  }
}
