package org.ngrcfmi.control.internal.law;

import java.util.Arrays;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/**
 * The backward pass of iterative LQR with limits: a Gauss-Newton model of the cost-to-go along a
 * plan, and at each step the bounded move and the feedback gains that minimise it.
 */
final class RiccatiSweep {
  private final Horizon problem;
  private final DrivenModel model;
  private final int size;
  private final int width;
  private final int commands;
  private final BoxQp qp;
  private final double[] jacobian;
  private final double[] ends;
  private final double[] product;
  private final double[] column;
  private final double[] next;

  /** The cost-to-go is δzᵀPδz + 2pᵀδz, and that of a step's point δqᵀQδq + 2gᵀδq. */
  private final double[] bigP;

  private final double[] p;
  private final double[] bigQ;
  private final double[] g;

  RiccatiSweep(Horizon problem) {
    this.problem = problem;
    model = problem.model;
    size = model.size;
    width = model.width;
    commands = problem.commands;
    qp = new BoxQp(commands);
    jacobian = problem.stage.jacobian;
    ends = new double[(size + model.signals) * size];
    product = new double[(size + model.signals) * width];
    column = new double[commands];
    next = new double[size];
    bigP = new double[size * size];
    p = new double[size];
    bigQ = problem.stage.hessian;
    g = problem.stage.gradient;
  }

  /** Fills the gains K and the moves k. Returns the expected saving, or NaN on failure. */
  double run(double[] plan, double[] gains, double[] moves) {
    return run(plan, gains, moves, 0);
  }

  /** The slope of a plan's cost-to-go by the state in one of its steps. */
  double[] costate(double[] plan, double[] gains, double[] moves, int step) {
    double factor = Double.isNaN(run(plan, gains, moves, step)) ? Double.NaN : 2;
    return Arrays.stream(p).map(half -> factor * half).toArray();
  }

  private double run(double[] plan, double[] gains, double[] moves, int first) {
    begin(plan);
    double saving = 0;
    for (int step = problem.steps - 1; step >= first; step--) {
      problem.stage.moveTo(plan, step);
      model.advance(plan, step * width, next, 0);
      model.linearise(jacobian);
      addSignalCosts(problem.stage);
      propagate();
      for (CostTerm term : problem.terms) {
        term.addByPoint(problem.stage);
      }
      if (!minimise(plan, step, gains, moves)) {
        return Double.NaN;
      }
      saving += substitute(gains, step * commands * size);
    }
    return saving;
  }

  /** P = EᵀP_ξE and p = EᵀP_ξξ, where E is the Jacobian of the terminal residual ξ. */
  private void begin(double[] plan) {
    int rows = size + model.signals;
    problem.drift(plan);
    model.linearise(jacobian);
    Arrays.fill(ends, 0);
    for (int s = 0; s < model.signals; s++) {
      for (int i = 0; i < width; i++) {
        ends[s * size + held(i)] += jacobian[s * width + i];
      }
      ends[(size + s) * size + s] = problem.tracked.get(s) ? 1 : 0;
    }
    for (int i = 0; i < size; i++) {
      if (i >= model.signals) {
        ends[i * size + held(model.source(i))] += 1;
      }
      ends[i * size + i] -= 1;
    }
    Arrays.fill(product, 0);
    Arrays.fill(bigP, 0);
    Arrays.fill(p, 0);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < rows; j++) {
        add(product, i * size, problem.terminal[i * rows + j], ends, j * size, size);
      }
      add(p, 0, problem.residual[i], product, i * size, size);
      for (int j = 0; j < size; j++) {
        add(bigP, j * size, ends[i * size + j], product, i * size, size);
      }
    }
  }

  /** With the inputs held, each present input is the last one. */
  private int held(int element) {
    return element < size ? element : element - size + model.history;
  }

  private void addSignalCosts(Stage stage) {
    Arrays.fill(stage.slopes, 0);
    Arrays.fill(stage.curvatures, 0);
    for (CostTerm term : problem.terms) {
      term.addBySignals(stage);
    }
    for (int s = 0; s < model.signals; s++) {
      bigP[s * size + s] += stage.curvatures[s];
      p[s] += stage.slopes[s];
    }
  }

  /** Q = GᵀPG and g = Gᵀp, where G is the Jacobian above rows that only copy an element. */
  private void propagate() {
    Arrays.fill(product, 0, size * width, 0);
    Arrays.fill(bigQ, 0);
    Arrays.fill(g, 0);
    for (int i = 0; i < size; i++) {
      for (int s = 0; s < model.signals; s++) {
        add(product, i * width, bigP[i * size + s], jacobian, s * width, width);
      }
      for (int j = model.signals; j < size; j++) {
        product[i * width + model.source(j)] += bigP[i * size + j];
      }
      if (i < model.signals) {
        add(g, 0, p[i], jacobian, i * width, width);
        for (int j = 0; j < width; j++) {
          add(bigQ, j * width, jacobian[i * width + j], product, i * width, width);
        }
      } else {
        g[model.source(i)] += p[i];
        add(bigQ, model.source(i) * width, 1, product, i * width, width);
      }
    }
  }

  /** A command at the end of its range has no gains. One at its rate follows the last command. */
  private boolean minimise(double[] plan, int step, double[] gains, double[] moves) {
    int at = step * width;
    int first = step * commands * size;
    for (int j = 0; j < commands; j++) {
      double previous = plan[at + model.history + j];
      System.arraycopy(bigQ, (size + j) * width + size, qp.hessian, j * commands, commands);
      qp.gradient[j] = g[size + j];
      qp.low[j] = problem.lowest(step, j, previous) - plan[at + size + j];
      qp.high[j] = problem.highest(step, j, previous) - plan[at + size + j];
    }
    if (!qp.solve()) {
      return false;
    }
    System.arraycopy(qp.x, 0, moves, step * commands, commands);
    for (int i = 0; i < size; i++) {
      int own = i - model.history;
      boolean slewing = own >= 0 && own < commands && slews(step, own, plan[at + i]);
      for (int j = 0; j < commands; j++) {
        int row = (size + j) * width;
        column[j] = slewing ? -bigQ[row + i] - bigQ[row + size + own] : -bigQ[row + i];
      }
      qp.solveFree(column);
      for (int j = 0; j < commands; j++) {
        gains[first + j * size + i] = slewing && j == own ? 1 : column[j];
      }
    }
    return true;
  }

  private boolean slews(int step, int j, double previous) {
    return qp.side[j] < 0
        ? problem.lowest(step, j, previous) != problem.floor(step, j)
        : qp.side[j] > 0 && problem.highest(step, j, previous) != problem.ceiling(step, j);
  }

  /** Puts δu = k + Kδz into the step's cost, which gives the next P and p. Returns the saving. */
  private double substitute(double[] gains, int first) {
    double saving = 0;
    for (int i = 0; i < size; i++) {
      System.arraycopy(bigQ, i * width, bigP, i * size, size);
      p[i] = g[i];
    }
    for (int j = 0; j < commands; j++) {
      int row = (size + j) * width;
      int gain = first + j * size;
      double slope = g[size + j];
      System.arraycopy(bigQ, row, next, 0, size);
      for (int l = 0; l < commands; l++) {
        slope += bigQ[row + size + l] * qp.x[l];
        add(next, 0, bigQ[row + size + l], gains, first + l * size, size);
      }
      saving -= qp.x[j] * (g[size + j] + slope);
      add(p, 0, slope, gains, gain, size);
      add(p, 0, qp.x[j], bigQ, row, size);
      for (int i = 0; i < size; i++) {
        for (int l = 0; l <= i; l++) {
          bigP[i * size + l] += gains[gain + i] * next[l] + bigQ[row + i] * gains[gain + l];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      for (int l = 0; l < i; l++) {
        bigP[l * size + i] = bigP[i * size + l];
      }
    }
    return saving;
  }

  static void add(double[] to, int at, double factor, double[] from, int start, int count) {
    for (int i = 0; i < count; i++) {
      to[at + i] += factor * from[start + i];
    }
  }
}
