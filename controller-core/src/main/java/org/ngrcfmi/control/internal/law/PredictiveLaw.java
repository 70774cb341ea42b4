package org.ngrcfmi.control.internal.law;

import java.util.List;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * Constrained nonlinear model predictive control on the twin, solved by iterative LQR with limits.
 * Each sample starts from the last plan and its feedback gains, and makes a bounded number of
 * passes over the horizon: backward sweeps, and predictions for the line search. What is left
 * undone falls to the next sample. Every plan keeps the limits.
 */
public final class PredictiveLaw {
  /** Each try of the line search takes this share of the last one's step. */
  private static final double BACKTRACK = 0.3;

  /**
   * One line search may take this part of a sample's passes, which leaves room for a fresh start.
   */
  private static final int SEARCH_PART = 3;

  /** A fresh start of less than this share of its step is no different from standing still. */
  private static final double LEAST_SHARE = 1e-4;

  /** A fresh start needs a sweep and two tries. */
  private static final int RESTART_PASSES = 3;

  /**
   * A sweep that promised more than the tolerance, and saved under this share of it, has stalled.
   */
  private static final double STALLED_SHARE = 0.1;

  /** A cost below this is that of errors of about a ten-thousandth of the range. */
  private static final double NEGLIGIBLE = 1e-6;

  /** How a sample's solve ended. The order is that of {@code law/predictive.h}. */
  public enum Status {
    /** The last sweep saved less than the tolerance. */
    CONVERGED,
    /** The plan was still improving when the passes ran out. The next sample goes on from it. */
    OUT_OF_PASSES,
    /** The sweep promised a saving that the line search did not find. The plan keeps the limits. */
    STALLED,
    /** There is no plan: the twin's predictions are not finite, or nothing was solved. */
    NO_PLAN
  }

  /**
   * The law's tables.
   *
   * @param passes the most sweeps and predictions in a sample
   * @param tolerance a sweep that saves less than this share of the cost is the last
   * @param reserve the share of each end of a command's range that later steps leave unused
   * @param terms what each step of the horizon costs
   * @param mostDetuning the largest factor by which detuning makes the moves dearer
   * @param gentlest the terminal cost at that factor
   */
  public record Tables(
      int horizon,
      int passes,
      double tolerance,
      double reserve,
      List<CostTerm> terms,
      TerminalCost terminal,
      double mostDetuning,
      TerminalCost gentlest) {
    /** A law that detuning leaves as it is. */
    public Tables(
        int horizon,
        int passes,
        double tolerance,
        double reserve,
        List<CostTerm> terms,
        TerminalCost terminal) {
      this(horizon, passes, tolerance, reserve, terms, terminal, 1, terminal);
    }

    /** Writes what {@code law/predictive.c} reads. */
    public void write(Section out) {
      out.add(passes, tolerance, horizon, reserve, terms.size());
      terms.forEach(term -> out.add(term.code()).add(term.weights()));
      terminal.write(out);
      out.add(mostDetuning).add(gentlest.matrix().flat());
    }
  }

  private final int passes;
  private final double tolerance;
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
    tolerance = tables.tolerance();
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

  /** The tables that the caller fills before each {@link #solve}. */
  public HorizonData data() {
    return problem.data;
  }

  /** Sets the limits and the detuning of the solves that follow. */
  public void adjust(Limits limits, double detune) {
    problem.adjust(limits, detune);
  }

  /** The derivative of the first command {@code j} by an element of the state, after a solve. */
  public double gain(int j, int element) {
    return gains[j * problem.model.size + element];
  }

  /** The plan's command {@code j} in one of its steps. */
  public double command(int step, int j) {
    return plan[step * problem.model.width + problem.model.size + j];
  }

  /** The slope of the cost-to-go by the state in one of the plan's steps, after a solve. */
  double[] costate(int step) {
    return sweep.costate(plan, otherGains, moves, step);
  }

  /**
   * Plans from a point of the twin.
   *
   * @param offsets what the estimator adds to each signal in every step
   */
  public Status solve(double[] point, double[] offsets) {
    passesLeft = passes;
    problem.pose(point, offsets);
    Status status = Status.OUT_OF_PASSES;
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
      double enough = tolerance * cost + NEGLIGIBLE;
      boolean stalled = !(expected <= enough) && !(cost - lower > STALLED_SHARE * enough);
      if (stalled && !restarted && passesLeft >= RESTART_PASSES) {
        restarted = true;
        lower = restart(lower);
      }
      boolean done = !(cost - lower > enough);
      cost = lower;
      if (done) {
        status = stalled ? Status.STALLED : Status.CONVERGED;
        break;
      }
    }
    warm = cost < Double.POSITIVE_INFINITY;
    return warm ? status : Status.NO_PLAN;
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
    int tries = expected > tolerance * cost ? (passes + SEARCH_PART - 1) / SEARCH_PART : 1;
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
    for (double share = 1; passesLeft > 0 && share > LEAST_SHARE; share *= BACKTRACK) {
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
