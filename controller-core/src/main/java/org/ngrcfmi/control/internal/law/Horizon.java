package org.ngrcfmi.control.internal.law;

import java.util.Arrays;
import java.util.List;
import org.ngrcfmi.control.internal.supervisor.Limits;
import org.ngrcfmi.twin.internal.model.DrivenModel;

/** One sample's optimal-control problem, and the twin's predictions under a feedback policy. */
final class Horizon {
  final DrivenModel model;
  final int steps;
  final int commands;
  final HorizonData data;
  final CostTerm[] terms;
  final Stage stage;
  final List<Boolean> tracked;
  final double[] terminal;

  /** The terminal residual ξ of the last call to {@link #drift}. */
  final double[] residual;

  private final Limits.Command[] limits;
  private final double reserve;
  private final double[] designed;
  private final double[] gentlest;
  private final double mostDetuning;
  private final double[] start;
  private final double[] offsets;
  private final double[] plannedLow;
  private final double[] plannedHigh;

  Horizon(PredictiveLaw.Tables tables, DrivenModel model, Limits limits) {
    this.model = model;
    this.limits = limits.commands().toArray(Limits.Command[]::new);
    steps = tables.horizon();
    reserve = tables.reserve();
    commands = this.limits.length;
    data = new HorizonData(steps, model.signals, commands, model.inputs - commands);
    terms = tables.terms().toArray(CostTerm[]::new);
    stage = new Stage(model, data, commands);
    tracked = tables.terminal().tracked();
    designed = tables.terminal().matrix().flat();
    gentlest = tables.gentlest().matrix().flat();
    mostDetuning = tables.mostDetuning();
    terminal = designed.clone();
    residual = new double[model.size + model.signals];
    start = new double[model.width];
    offsets = new double[model.signals];
    plannedLow = new double[commands];
    plannedHigh = new double[commands];
  }

  /**
   * The terminal cost follows the weight of the moves, between the two that it was computed for.
   */
  void adjust(Limits now, double detune) {
    Arrays.setAll(limits, now.commands()::get);
    double factor = Math.min(detune, mostDetuning);
    double share = factor > 1 ? (factor - 1) / (mostDetuning - 1) : 0;
    data.gentleness = factor * factor;
    Arrays.setAll(terminal, i -> designed[i] + share * (gentlest[i] - designed[i]));
  }

  /**
   * Sets the problem. Later steps keep clear of the limits, which leaves authority for what the
   * twin gets wrong. They may always stay where the command is, so the reserve causes no steady
   * error.
   */
  void pose(double[] point, double[] estimated) {
    System.arraycopy(point, 0, start, 0, start.length);
    System.arraycopy(estimated, 0, offsets, 0, offsets.length);
    for (int j = 0; j < commands; j++) {
      double margin = reserve * (limits[j].max() - limits[j].min());
      double now = start[model.history + j];
      plannedLow[j] = now < limits[j].min() + margin ? now : limits[j].min() + margin;
      plannedHigh[j] = now > limits[j].max() - margin ? now : limits[j].max() - margin;
    }
  }

  /** The lowest command of a step, by the range alone. */
  double floor(int step, int j) {
    return step < data.pinned[j]
        ? start[model.history + j]
        : step == 0 ? limits[j].min() : plannedLow[j];
  }

  double ceiling(int step, int j) {
    return step < data.pinned[j]
        ? start[model.history + j]
        : step == 0 ? limits[j].max() : plannedHigh[j];
  }

  /** The lowest command of a step, by the range and the rate. */
  double lowest(int step, int j, double previous) {
    double low = limits[j].lowest(previous);
    double high = limits[j].highest(previous);
    double floor = floor(step, j);
    return floor < low ? low : floor > high ? high : floor;
  }

  double highest(int step, int j, double previous) {
    double low = limits[j].lowest(previous);
    double high = limits[j].highest(previous);
    double ceiling = ceiling(step, j);
    return ceiling < low ? low : ceiling > high ? high : ceiling;
  }

  /** Fills a plan with the start, as if the plant stood still there. */
  void standStill(double[] plan) {
    for (int at = 0; at < plan.length; at += model.width) {
      System.arraycopy(start, 0, plan, at, model.width);
      System.arraycopy(start, model.history, plan, at + model.size, commands);
    }
  }

  /**
   * Predicts the plant under u = ū + share·k + K·(z − z̄), clipped to the limits.
   *
   * @param plan the points (z̄, ū), one for each step and one for the end
   * @param shift 1 to start at the plan's second step, and else 0
   * @return the cost of the points that are written to {@code result}
   */
  double predict(
      double[] plan, double[] gains, double[] moves, double share, int shift, double[] result) {
    int width = model.width;
    int size = model.size;
    int measured = model.inputs - commands;
    double cost = 0;
    System.arraycopy(start, 0, result, 0, size);
    for (int step = 0; step < steps; step++) {
      int at = step * width;
      int old = step + shift < steps ? step + shift : step;
      System.arraycopy(data.disturbances, step * measured, result, at + size + commands, measured);
      for (int j = 0; j < commands; j++) {
        double command = plan[old * width + size + j];
        command += share == 0 ? 0 : share * moves[old * commands + j];
        int row = (old * commands + j) * size;
        for (int i = 0; i < size; i++) {
          command += gains[row + i] * (result[at + i] - plan[old * width + i]);
        }
        double previous = result[at + model.history + j];
        double low = lowest(step, j, previous);
        double high = highest(step, j, previous);
        result[at + size + j] = command < low ? low : command > high ? high : command;
      }
      model.advance(result, at, result, at + width);
      for (int s = 0; s < model.signals; s++) {
        result[at + width + s] += offsets[s];
      }
      stage.moveTo(result, step);
      cost = withStageCost(cost);
    }
    int end = steps * width;
    System.arraycopy(result, end + model.history, result, end + size, model.inputs);
    drift(result);
    for (int i = 0; i < residual.length; i++) {
      double sum = 0;
      for (int j = 0; j < residual.length; j++) {
        sum += terminal[i * residual.length + j] * residual[j];
      }
      cost += residual[i] * sum;
    }
    return cost;
  }

  /** Computes the {@link #residual} at the end of a plan, by one more step of the model. */
  void drift(double[] plan) {
    int end = steps * model.width;
    model.advance(plan, end, residual, 0);
    for (int i = 0; i < model.size; i++) {
      residual[i] -= plan[end + i];
    }
    for (int s = 0; s < model.signals; s++) {
      residual[s] += offsets[s];
      double reference = data.references[(steps - 1) * model.signals + s];
      residual[model.size + s] = tracked.get(s) ? plan[end + s] - reference : 0;
    }
  }

  private double withStageCost(double before) {
    Arrays.fill(stage.commandCosts, 0);
    Arrays.fill(stage.signalCosts, 0);
    for (CostTerm term : terms) {
      term.addCost(stage);
    }
    double cost = before;
    for (double part : stage.commandCosts) {
      cost += part;
    }
    for (double part : stage.signalCosts) {
      cost += part;
    }
    return cost;
  }
}
