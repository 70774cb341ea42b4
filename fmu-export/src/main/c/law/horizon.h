/* One sample's optimal-control problem, and the twin's predictions. Mirrors Horizon. */
#ifndef NGRC_LAW_HORIZON_H
#define NGRC_LAW_HORIZON_H

#include "../supervisor/actuators.h"
#include "../twin/driven.h"

typedef struct {
  double error, change, excess, low, high;
} SignalCost;

typedef struct {
  DrivenModel *model;
  const Limit *limit;
  int steps;
  double reserve;
  SignalCost *weight;
  const double *move_weight, *terminal;
  const double *start, *disturbances, *targets; /* of the posed problem */
  double *residual, *planned_low, *planned_high;
} Horizon;

/* A plan with feedback: u = plan + share * moves + gains * (state - plan). */
typedef struct {
  double *plan, *gains, *moves;
} Policy;

void horizon_read(Reader *in, Horizon *h, DrivenModel *model, const Limits *limits);

/* The three arrays must stay as they are until the problem is solved. */
void horizon_pose(Horizon *h, const double *point, const double *disturbances,
                  const double *targets);

/* Fills a plan with the start, as if the plant stood still there. */
void horizon_stand_still(const Horizon *h, double *plan);

/* Writes the points under a policy, from its second step if `shift` is 1, and returns their cost. */
double horizon_predict(Horizon *h, Policy policy, double share, int shift, double *result);

/* Computes h->residual at the end of a plan, by one more step of the model. */
void horizon_drift(Horizon *h, const double *plan);

static inline double horizon_floor(const Horizon *h, int step, int j) {
  return step == 0 ? h->limit[j].min : h->planned_low[j];
}

static inline double horizon_ceiling(const Horizon *h, int step, int j) {
  return step == 0 ? h->limit[j].max : h->planned_high[j];
}

/* The command nearest to `end` that can follow `previous`. */
static inline double horizon_reach(const Horizon *h, int j, double previous, double end) {
  return clamp(end, limit_lowest(&h->limit[j], previous), limit_highest(&h->limit[j], previous));
}

/* How far a signal is beyond its soft bounds, with the sign of the side. */
static inline double signal_excess(const SignalCost *w, double value) {
  return value < w->low ? value - w->low : value > w->high ? value - w->high : 0;
}

#endif
