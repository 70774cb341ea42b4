/* Constrained nonlinear model predictive control by iterative LQR. Mirrors PredictiveLaw. */
#ifndef NGRC_LAW_PREDICTIVE_H
#define NGRC_LAW_PREDICTIVE_H

#include "sweep.h"

typedef struct {
  int passes, passes_left, plan_size, gains_size;
  Horizon problem;
  Sweep sweep;
  Policy other; /* scratch; both policies share its moves */
  double *tried;
  size_t warm, plan, gains; /* places in the state */
} PredictiveLaw;

void predictive_read(Reader *in, PredictiveLaw *law, DrivenModel *model, const Limits *limits);

/* Forgets the plan. */
void predictive_stop(const PredictiveLaw *law, double *state);

/* The first commands of the new plan, or NULL if there is no finite plan. */
const double *predictive_demand(PredictiveLaw *law, double *state, const double *point,
                                const double *disturbances, const double *targets);

#endif
