package org.ngrcfmi.control.internal.estimator;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.control.internal.law.BoxQp;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.internal.model.DrivenModel;
import org.ngrcfmi.twin.internal.model.Section;

/**
 * Finds the commands, and the signals that are not known, at which a twin rests. It takes damped
 * Gauss-Newton steps, and each moves a variable in all of its taps.
 */
public final class RestSearch {
  /** Enough steps to cross three scales, and to converge. */
  public static final int STEPS = 16;

  /** A step goes at most this share of a variable's scale, since the twin is a polynomial. */
  private static final double STRIDE = 0.25;

  /** This keeps a variable that has no effect where it is. */
  private static final double DAMPING = 1e-4;

  /**
   * The search's tables.
   *
   * @param scales the usual size of each signal, and then of each command
   * @param changes each signal's usual change in a sample, by which its residual is weighed
   */
  public record Tables(List<Double> scales, List<Double> changes) {
    /** Writes what {@code estimator/rest.c} reads. */
    public void write(Section out) {
      out.add(scales).add(changes);
    }
  }

  private final Tables tables;
  private final DrivenModel model;
  private final Limits limits;
  private final int size;
  private final BoxQp qp;
  private final double[] next;
  private final double[] jacobian;
  private final double[] row;

  public RestSearch(Tables tables, DrivenModel model, Limits limits) {
    this.tables = tables;
    this.model = model;
    this.limits = limits;
    size = tables.scales().size();
    qp = new BoxQp(size);
    next = new double[model.size];
    jacobian = new double[model.signals * model.width];
    row = new double[size];
  }

  /** Stores by how much each signal changes in the sample after a point. */
  public void motion(double[] point, double[] changes) {
    model.advance(point, 0, next, 0);
    for (int s = 0; s < model.signals; s++) {
      changes[s] = next[s] - point[s];
    }
  }

  /**
   * Moves a point towards one whose {@link #motion} is {@code wanted}.
   *
   * @param free for each signal and then each command, whether it may move
   */
  public void step(double[] point, double[] wanted, boolean[] free) {
    model.advance(point, 0, next, 0);
    model.linearise(jacobian);
    Arrays.fill(qp.hessian, 0);
    Arrays.fill(qp.gradient, 0);
    for (int s = 0; s < model.signals; s++) {
      for (int v = 0; v < size; v++) {
        double slope = v == s ? -1 : 0;
        for (int i = first(v); i < end(v); i += stride(v)) {
          slope += jacobian[s * model.width + i];
        }
        row[v] = free[v] ? slope * tables.scales().get(v) / tables.changes().get(s) : 0;
      }
      double residual = (next[s] - point[s] - wanted[s]) / tables.changes().get(s);
      for (int v = 0; v < size; v++) {
        qp.gradient[v] += row[v] * residual;
        for (int w = 0; w < size; w++) {
          qp.hessian[v * size + w] += row[v] * row[w];
        }
      }
    }
    for (int v = 0; v < size; v++) {
      qp.hessian[v * size + v] += DAMPING;
      qp.low[v] = -STRIDE;
      qp.high[v] = STRIDE;
      if (v >= model.signals && free[v]) {
        Limits.Command limit = limits.commands().get(v - model.signals);
        qp.low[v] = Math.max(-STRIDE, (limit.min() - point[first(v)]) / tables.scales().get(v));
        qp.high[v] = Math.min(STRIDE, (limit.max() - point[first(v)]) / tables.scales().get(v));
      }
    }
    boolean solved = qp.solve();
    for (int v = 0; solved && v < size; v++) {
      for (int i = first(v); Double.isFinite(qp.x[v]) && i < end(v); i += stride(v)) {
        point[i] += qp.x[v] * tables.scales().get(v);
      }
    }
  }

  /** These three give the elements of a point that are taps of a variable. */
  private int first(int v) {
    return v < model.signals ? v : model.history + v - model.signals;
  }

  private int end(int v) {
    return v < model.signals ? model.history : model.width;
  }

  private int stride(int v) {
    return v < model.signals ? model.signals : model.inputs;
  }
}
