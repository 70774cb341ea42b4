package org.ngrcfmi.control.internal.law;

import org.ngrcfmi.twin.internal.model.DrivenModel;

/** One step of a plan as a {@link CostTerm} sees it, and the sums that the terms add to. */
public final class Stage {
  final DrivenModel model;
  final HorizonData data;

  /** The cost of each command, and of each signal. */
  final double[] commandCosts;

  final double[] signalCosts;

  /** The slope and the curvature by each signal at the end of the step. */
  final double[] slopes;

  final double[] curvatures;

  /** The twin's derivatives in this step: a row per signal, a column per element of the point. */
  final double[] jacobian;

  /** The slope and the curvature by the point. */
  final double[] gradient;

  final double[] hessian;

  /** Room for one row of derivatives by the point. */
  final double[] scratch;

  double[] plan = {};

  /** Where the step's point starts in the plan, and where the next one does. */
  int at;

  int next;

  /** Where the step's row starts in the data's tables of signals. */
  int row;

  /** The same in the table of prices. */
  int priced;

  /** What {@link StorageValue} is multiplied by: 0 in all steps but the last. */
  double worth;

  Stage(DrivenModel model, HorizonData data, int commands) {
    this.model = model;
    this.data = data;
    commandCosts = new double[commands];
    signalCosts = new double[model.signals];
    slopes = new double[model.signals];
    curvatures = new double[model.signals];
    jacobian = new double[model.signals * model.width];
    gradient = new double[model.width];
    hessian = new double[model.width * model.width];
    scratch = new double[model.width];
  }

  void moveTo(double[] points, int step) {
    plan = points;
    at = step * model.width;
    next = at + model.width;
    row = step * model.signals;
    worth = step == data.steps - 1 ? data.priceLevel : 0;
    priced = row + step * commandCosts.length;
  }
}
