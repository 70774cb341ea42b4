/* One sample's optimal-control problem, and the twin's predictions. Mirrors Horizon. */
#ifndef NGRC_LAW_HORIZON_H
#define NGRC_LAW_HORIZON_H

#include "../supervisor/actuators.h"
#include "terms.h"

/* What the law is told of each step of its horizon. Mirrors HorizonData. */
typedef struct {
  double *references, *lower, *upper, *disturbances, *prices;
  double *pinned; /* for each command, the steps in which it must stay where it is */
  double price_level; /* the prices over the horizon, as a multiple of the usual ones */
} HorizonData;

typedef struct {
  DrivenModel *model;
  const Limit *limit;
  int steps;
  double reserve;
  HorizonData data;
  Term *terms;
  int term_count;
  Stage stage; /* its sums are scratch */
  const int *tracked;
  const double *designed, *gentlest; /* the terminal costs at no detuning, and at the most */
  double most_detuning, *terminal;
  const double *start, *offsets; /* of the posed problem */
  double *residual, *planned_low, *planned_high;
} Horizon;

/* A plan with feedback: u = plan + share * moves + gains * (state - plan). */
typedef struct {
  double *plan, *gains, *moves;
} Policy;

void horizon_read(Reader *in, Horizon *h, DrivenModel *model, const Limits *limits);

/* Sets the detuning of the problems that follow. */
void horizon_detune(Horizon *h, double detune);

/* The two arrays and the data must stay as they are until the problem is solved. */
void horizon_pose(Horizon *h, const double *point, const double *offsets);

/* Gives every step of one of the data's tables the same `count` values. */
void horizon_hold(const Horizon *h, double *table, const double *values, int count);

/* Fills a plan with the start, as if the plant stood still there. */
void horizon_stand_still(const Horizon *h, double *plan);

/* Writes the points under a policy, from its second step if `shift` is 1, and returns their cost. */
double horizon_predict(Horizon *h, Policy policy, double share, int shift, double *result);

/* Computes h->residual at the end of a plan, by one more step of the model. */
void horizon_drift(Horizon *h, const double *plan);

static inline double horizon_floor(const Horizon *h, int step, int j) {
  if (step < h->data.pinned[j]) return h->start[h->model->history + j];
  return step == 0 ? h->limit[j].min : h->planned_low[j];
}

static inline double horizon_ceiling(const Horizon *h, int step, int j) {
  if (step < h->data.pinned[j]) return h->start[h->model->history + j];
  return step == 0 ? h->limit[j].max : h->planned_high[j];
}

/* The command nearest to `end` that can follow `previous`. */
static inline double horizon_reach(const Horizon *h, int j, double previous, double end) {
  return clamp(end, limit_lowest(&h->limit[j], previous), limit_highest(&h->limit[j], previous));
}

/* One step of a plan, whose point there is `point`. */
static inline Stage horizon_stage(const Horizon *h, int step, const double *point) {
  Stage stage = h->stage;
  int row = step * h->model->signals;
  stage.model = h->model;
  stage.start = h->start;
  stage.worth = step == h->steps - 1 ? h->data.price_level : 0;
  stage.point = point;
  stage.next = point + h->model->width;
  stage.reference = h->data.references + row;
  stage.lower = h->data.lower + row;
  stage.upper = h->data.upper + row;
  stage.price = h->data.prices + row + step * h->model->commands;
  return stage;
}

#endif
