#include "horizon.h"

void horizon_read(Reader *in, Horizon *h, DrivenModel *m, const Limits *limits) {
  h->model = m;
  h->limit = limits->limit;
  h->steps = reader_whole(in, 2, 400);
  h->reserve = reader_number(in);
  h->weight = reader_allocate(in, m->signals, sizeof *h->weight);
  for (int s = 0; !in->failed && s < m->signals; s++) {
    const double *v = reader_table(in, 1, 5);
    if (v) h->weight[s] = (SignalCost){v[0], v[1], v[2], v[3], v[4]};
  }
  h->move_weight = reader_table(in, 1, m->commands);
  h->terminal = reader_table(in, m->size + m->signals, m->size + m->signals);
  h->residual = reader_scratch(in, m->size + m->signals);
  h->planned_low = reader_scratch(in, m->commands);
  h->planned_high = reader_scratch(in, m->commands);
}

void horizon_pose(Horizon *h, const double *point, const double *disturbances,
                  const double *targets) {
  h->start = point;
  h->disturbances = disturbances;
  h->targets = targets;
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
    h->residual[s] += h->disturbances[s];
    h->residual[m->size + s] = h->weight[s].error > 0 ? end[s] - h->targets[s] : 0;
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

static double roll_out(Horizon *h, Policy policy, double share, int shift, double *result) {
  DrivenModel *m = h->model;
  double cost = 0;
  copy_numbers(result, h->start, m->size);
  for (int step = 0; step < h->steps; step++) {
    int old = step + shift < h->steps ? step + shift : step;
    const double *planned = policy.plan + old * m->width;
    double *point = result + step * m->width, *next = point + m->width;
    copy_numbers(point + m->size, h->start + m->size, m->inputs);
    for (int j = 0; j < m->commands; j++) {
      const double *gains = policy.gains + (old * m->commands + j) * m->size;
      double command = planned[m->size + j], previous = point[m->history + j];
      command += share == 0 ? 0 : share * policy.moves[old * m->commands + j];
      for (int i = 0; i < m->size; i++) command += gains[i] * (point[i] - planned[i]);
      command = clamp(command, horizon_reach(h, j, previous, horizon_floor(h, step, j)),
                      horizon_reach(h, j, previous, horizon_ceiling(h, step, j)));
      point[m->size + j] = command;
      cost += h->move_weight[j] * (command - previous) * (command - previous);
    }
    driven_advance(m, point, next);
    for (int s = 0; s < m->signals; s++) {
      const SignalCost *w = &h->weight[s];
      next[s] += h->disturbances[s];
      double error = next[s] - h->targets[s], change = next[s] - point[s];
      double excess = signal_excess(w, next[s]);
      cost += w->error * error * error + w->change * change * change + w->excess * excess * excess;
    }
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
