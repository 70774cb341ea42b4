#include "sweep.h"

#include <math.h>

void sweep_allocate(Reader *in, Sweep *w, Horizon *problem) {
  const DrivenModel *m = problem->model;
  w->problem = problem;
  boxqp_allocate(in, &w->qp, m->commands);
  lanes_allocate(in, &w->lanes, m);
  w->jacobian = problem->stage.jacobian;
  w->ends = reader_scratch(in, (m->size + m->signals) * m->size);
  w->product = reader_scratch(in, (m->size + m->signals) * m->width);
  w->column = reader_scratch(in, m->commands);
  w->next = reader_scratch(in, m->size);
  w->P = reader_scratch(in, m->size * m->size);
  w->p = reader_scratch(in, m->size);
  w->Q = problem->stage.hessian;
  w->g = problem->stage.gradient;
}

/* The sum of some rows, each times its factor. Factors lie `stride` apart. */
static void combine_rows(double *UNALIASED to, const double *UNALIASED factors, int stride,
                         const double *UNALIASED rows, int count, int width) {
  for (int i = 0; i < width; i++) {
    double sum = 0;
    for (int row = 0; row < count; row++) sum += factors[row * stride] * rows[row * width + i];
    to[i] = sum;
  }
}

/* With the inputs held, each present input is the last one. */
static int held_element(const DrivenModel *m, int element) {
  return element < m->size ? element : element - m->size + m->history;
}

/* The terminal cost, through the Jacobian of its residual. */
APART static void begin_sweep(Sweep *w, const double *plan) {
  Horizon *h = w->problem;
  DrivenModel *m = h->model;
  int size = m->size, rows = size + m->signals;
  horizon_drift(h, plan);
  driven_linearise(m, w->jacobian);
  clear_numbers(w->ends, rows * size);
  for (int s = 0; s < m->signals; s++) {
    for (int i = 0; i < m->width; i++) {
      w->ends[s * size + held_element(m, i)] += w->jacobian[s * m->width + i];
    }
    w->ends[(size + s) * size + s] = h->tracked[s];
  }
  for (int i = 0; i < size; i++) {
    if (i >= m->signals) w->ends[i * size + held_element(m, driven_source(m, i))] += 1;
    w->ends[i * size + i] -= 1;
  }
  clear_numbers(w->product, rows * size);
  clear_numbers(w->P, size * size);
  clear_numbers(w->p, size);
  for (int i = 0; i < rows; i++) {
    double *product = w->product + i * size;
    for (int j = 0; j < rows; j++) {
      add_scaled(product, h->terminal[i * rows + j], w->ends + j * size, size);
    }
    add_scaled(w->p, h->residual[i], product, size);
    for (int j = 0; j < size; j++) add_scaled(w->P + j * size, w->ends[i * size + j], product, size);
  }
}

BEGIN_INLINED

static void add_signal_costs(Sweep *w, const Stage *stage) {
  const Horizon *h = w->problem;
  clear_numbers(stage->slopes, h->model->signals);
  clear_numbers(stage->curvatures, h->model->signals);
  terms_add(h->terms, h->term_count, TERM_BY_SIGNALS, stage);
  for (int s = 0; s < h->model->signals; s++) {
    w->P[s * h->model->size + s] += stage->curvatures[s];
    w->p[s] += stage->slopes[s];
  }
}

/* Q = G'PG and g = G'p, where G is the Jacobian above rows that only copy an element. */
static void propagate_cost(Sweep *w) {
  const DrivenModel *m = w->problem->model;
  int size = m->size, width = m->width;
  for (int i = 0; i < size; i++) {
    double *product = w->product + i * width;
    combine_rows(product, w->P + i * size, 1, w->jacobian, m->signals, width);
    for (int j = m->signals; j < size; j++) product[driven_source(m, j)] += w->P[i * size + j];
  }
  combine_rows(w->g, w->p, 1, w->jacobian, m->signals, width);
  for (int j = 0; j < width; j++) {
    combine_rows(w->Q + j * width, w->jacobian + j, width, w->product, m->signals, width);
  }
  for (int i = m->signals; i < size; i++) {
    w->g[driven_source(m, i)] += w->p[i];
    add_scaled(w->Q + driven_source(m, i) * width, 1, w->product + i * width, width);
  }
}

static int command_slews(const Sweep *w, int step, int j, double previous) {
  const Horizon *h = w->problem;
  double end = w->qp.side[j] < 0 ? horizon_floor(h, step, j) : horizon_ceiling(h, step, j);
  return w->qp.side[j] != 0 && horizon_reach(h, j, previous, end) != end;
}

/* A command at the end of its range has no gains. One at its rate follows the last command. */
static int minimise_step(Sweep *w, const double *point, int step, double *gains) {
  const Horizon *h = w->problem;
  const DrivenModel *m = h->model;
  int size = m->size, commands = m->commands;
  for (int j = 0; j < commands; j++) {
    double previous = point[m->history + j];
    copy_numbers(w->qp.hessian + j * commands, w->Q + (size + j) * m->width + size, commands);
    w->qp.gradient[j] = w->g[size + j];
    w->qp.low[j] = horizon_reach(h, j, previous, horizon_floor(h, step, j)) - point[size + j];
    w->qp.high[j] = horizon_reach(h, j, previous, horizon_ceiling(h, step, j)) - point[size + j];
  }
  if (!boxqp_solve(&w->qp)) return 0;
  for (int i = 0; i < size; i++) {
    int own = i - m->history;
    int slewing = own >= 0 && own < commands && command_slews(w, step, own, point[i]);
    for (int j = 0; j < commands; j++) {
      const double *row = w->Q + (size + j) * m->width;
      w->column[j] = slewing ? -row[i] - row[size + own] : -row[i];
    }
    boxqp_solve_free(&w->qp, w->column);
    for (int j = 0; j < commands; j++) gains[j * size + i] = slewing && j == own ? 1 : w->column[j];
  }
  return 1;
}

/* Puts the step's move and gains into its cost, which gives the next P and p. */
static double substitute_policy(Sweep *w, const double *gains) {
  const DrivenModel *m = w->problem->model;
  int size = m->size;
  double saving = 0;
  for (int i = 0; i < size; i++) copy_numbers(w->P + i * size, w->Q + i * m->width, size);
  copy_numbers(w->p, w->g, size);
  for (int j = 0; j < m->commands; j++) {
    const double *row = w->Q + (size + j) * m->width, *gain = gains + j * size;
    double slope = w->g[size + j];
    copy_numbers(w->next, row, size);
    for (int l = 0; l < m->commands; l++) {
      slope += row[size + l] * w->qp.x[l];
      add_scaled(w->next, row[size + l], gains + l * size, size);
    }
    saving -= w->qp.x[j] * (w->g[size + j] + slope);
    add_scaled(w->p, slope, gain, size);
    add_scaled(w->p, w->qp.x[j], row, size);
    for (int i = 0; i < size; i++) {
      for (int l = 0; l <= i; l++) w->P[i * size + l] += gain[i] * w->next[l] + row[i] * gain[l];
    }
  }
  for (int i = 0; i < size; i++) {
    for (int l = 0; l < i; l++) w->P[l * size + i] = w->P[i * size + l];
  }
  return saving;
}

static double sweep_back(Sweep *w, Lanes *lanes, Policy policy) {
  DrivenModel *m = w->problem->model;
  double saving = 0;
  for (int step = w->problem->steps - 1; step >= 0; step--) {
    const double *point = policy.plan + step * m->width;
    double *gains = policy.gains + step * m->commands * m->size;
    int lane = step % LANES;
    if (lane == LANES - 1 || step == w->problem->steps - 1) {
      lanes_linearise(lanes, point - lane * m->width, lane + 1);
    }
    for (int i = 0; i < m->signals * m->width; i++) w->jacobian[i] = lanes->jacobian[i].at[lane];
    Stage stage = horizon_stage(w->problem, step, point);
    add_signal_costs(w, &stage);
    propagate_cost(w);
    terms_add(w->problem->terms, w->problem->term_count, TERM_BY_POINT, &stage);
    if (!minimise_step(w, point, step, gains)) return NAN;
    copy_numbers(policy.moves + step * m->commands, w->qp.x, m->commands);
    saving += substitute_policy(w, gains);
  }
  return saving;
}

static double sweep_sized(int signals, Sweep *sweep, Policy policy) {
  Sweep w = *sweep;
  Horizon problem = *w.problem;
  DrivenModel model = driven_sized(problem.model, signals);
  w.problem = &problem;
  problem.model = &model;
  w.qp.size = model.commands;
  return sweep_back(&w, &sweep->lanes, policy);
}

END_INLINED

WHOLE double sweep_run(Sweep *w, Policy policy) {
  begin_sweep(w, policy.plan);
  RETURN_FOR_ITS_SIZE(w->problem->model, sweep_sized, w, policy)
}
