#include "horizon.h"

void horizon_read(Reader *in, Horizon *h, DrivenModel *m, const Limits *limits) {
  h->model = m;
  h->limit = limits->limit;
  h->steps = reader_whole(in, 2, 400);
  h->reserve = reader_number(in);
  h->term_count = reader_whole(in, 1, 64);
  h->terms = reader_allocate(in, h->term_count, sizeof *h->terms);
  for (int i = 0; !in->failed && i < h->term_count; i++) h->terms[i] = term_read(in, m);
  h->tracked = reader_wholes(in, m->signals, 0, 1);
  int rows = m->size + m->signals;
  h->designed = reader_table(in, rows, rows);
  h->most_detuning = reader_number(in);
  h->gentlest = reader_table(in, rows, rows);
  h->terminal = reader_scratch(in, rows * rows);
  h->residual = reader_scratch(in, m->size + m->signals);
  h->planned_low = reader_scratch(in, m->commands);
  h->planned_high = reader_scratch(in, m->commands);
  h->data.references = reader_scratch(in, h->steps * m->signals);
  h->data.lower = reader_scratch(in, h->steps * m->signals);
  h->data.upper = reader_scratch(in, h->steps * m->signals);
  h->data.disturbances = reader_scratch(in, h->steps * (m->inputs - m->commands));
  int prices = h->steps * (m->signals + m->commands);
  h->data.prices = reader_scratch(in, prices);
  for (int i = 0; !in->failed && i < prices; i++) h->data.prices[i] = 1;
  h->data.price_level = 1;
  h->data.pinned = reader_scratch(in, m->commands);
  h->stage.command_costs = reader_scratch(in, m->commands);
  h->stage.signal_costs = reader_scratch(in, m->signals);
  h->stage.slopes = reader_scratch(in, m->signals);
  h->stage.curvatures = reader_scratch(in, m->signals);
  h->stage.jacobian = reader_scratch(in, m->signals * m->width);
  h->stage.gradient = reader_scratch(in, m->width);
  h->stage.hessian = reader_scratch(in, m->width * m->width);
  h->stage.scratch = reader_scratch(in, m->width);
}

void horizon_detune(Horizon *h, double detune) {
  double factor = least_of(detune, h->most_detuning);
  if (factor * factor == h->stage.gentleness) return;
  double share = factor > 1 ? (factor - 1) / (h->most_detuning - 1) : 0;
  int rows = h->model->size + h->model->signals;
  h->stage.gentleness = factor * factor;
  for (int i = 0; i < rows * rows; i++) {
    h->terminal[i] = h->designed[i] + share * (h->gentlest[i] - h->designed[i]);
  }
}

void horizon_hold(const Horizon *h, double *table, const double *values, int count) {
  for (int step = 0; step < h->steps; step++) copy_numbers(table + step * count, values, count);
}

void horizon_pose(Horizon *h, const double *point, const double *offsets) {
  h->start = point;
  h->offsets = offsets;
  for (int j = 0; j < h->model->commands; j++) {
    Limit limit = h->limit[j];
    double margin = h->reserve * (limit.max - limit.min), now = point[h->model->history + j];
    h->planned_low[j] = now < limit.min + margin ? now : limit.min + margin;
    h->planned_high[j] = now > limit.max - margin ? now : limit.max - margin;
  }
}

void horizon_stand_still(const Horizon *h, double *plan) {
  const DrivenModel *m = h->model;
  for (int step = 0; step <= h->steps; step++, plan += m->width) {
    copy_numbers(plan, h->start, m->width);
    copy_numbers(plan + m->size, h->start + m->history, m->commands);
  }
}

void horizon_drift(Horizon *h, const double *plan) {
  DrivenModel *m = h->model;
  const double *end = plan + h->steps * m->width;
  driven_advance(m, end, h->residual);
  for (int i = 0; i < m->size; i++) h->residual[i] -= end[i];
  for (int s = 0; s < m->signals; s++) {
    double reference = h->data.references[(h->steps - 1) * m->signals + s];
    h->residual[s] += h->offsets[s];
    h->residual[m->size + s] = h->tracked[s] ? end[s] - reference : 0;
  }
}

APART static double add_terminal_cost(Horizon *h, double *result, double cost) {
  const DrivenModel *m = h->model;
  double *end = result + h->steps * m->width;
  int rows = m->size + m->signals;
  copy_numbers(end + m->size, end + m->history, m->inputs);
  horizon_drift(h, result);
  for (int i = 0; i < rows; i++) {
    double sum = 0;
    for (int j = 0; j < rows; j++) sum += h->terminal[i * rows + j] * h->residual[j];
    cost += h->residual[i] * sum;
  }
  return cost;
}

BEGIN_INLINED

static double add_stage_cost(const Horizon *h, Stage stage, double cost) {
  clear_numbers(stage.command_costs, h->model->commands);
  clear_numbers(stage.signal_costs, h->model->signals);
  terms_add(h->terms, h->term_count, TERM_COST, &stage);
  for (int j = 0; j < h->model->commands; j++) cost += stage.command_costs[j];
  for (int s = 0; s < h->model->signals; s++) cost += stage.signal_costs[s];
  return cost;
}

static double roll_out(Horizon *h, Policy policy, double share, int shift, double *result) {
  DrivenModel *m = h->model;
  int measured = m->inputs - m->commands;
  double cost = 0;
  copy_numbers(result, h->start, m->size);
  for (int step = 0; step < h->steps; step++) {
    int old = step + shift < h->steps ? step + shift : step;
    const double *planned = policy.plan + old * m->width;
    double *point = result + step * m->width, *next = point + m->width;
    copy_numbers(point + m->size + m->commands, h->data.disturbances + step * measured, measured);
    for (int j = 0; j < m->commands; j++) {
      const double *gains = policy.gains + (old * m->commands + j) * m->size;
      double command = planned[m->size + j], previous = point[m->history + j];
      command += share == 0 ? 0 : share * policy.moves[old * m->commands + j];
      for (int i = 0; i < m->size; i++) command += gains[i] * (point[i] - planned[i]);
      command = clamp(command, horizon_reach(h, j, previous, horizon_floor(h, step, j)),
                      horizon_reach(h, j, previous, horizon_ceiling(h, step, j)));
      point[m->size + j] = command;
    }
    driven_advance(m, point, next);
    for (int s = 0; s < m->signals; s++) next[s] += h->offsets[s];
    cost = add_stage_cost(h, horizon_stage(h, step, point), cost);
  }
  return cost;
}

static double roll_out_sized(int signals, Horizon *h, Policy policy, double share, int shift,
                             double *result) {
  Horizon problem = *h;
  DrivenModel model = driven_sized(h->model, signals);
  problem.model = &model;
  return add_terminal_cost(h, result, roll_out(&problem, policy, share, shift, result));
}

END_INLINED

WHOLE double horizon_predict(Horizon *h, Policy policy, double share, int shift, double *result) {
  RETURN_FOR_ITS_SIZE(h->model, roll_out_sized, h, policy, share, shift, result)
}
