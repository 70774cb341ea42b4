/* Constrained nonlinear model predictive control by iterative LQR. Mirrors PredictiveLaw. */
#ifndef NGRC_LAW_PREDICTIVE_H
#define NGRC_LAW_PREDICTIVE_H

#include "sweep.h"

typedef enum { SOLVER_CONVERGED, SOLVER_OUT_OF_PASSES, SOLVER_STALLED, SOLVER_NO_PLAN } SolverStatus;

typedef struct {
  int passes, passes_left, plan_size, gains_size;
  double tolerance;
  Horizon problem;
  Sweep sweep;
  Policy other; /* scratch; both policies share its moves */
  double *tried;
  size_t warm, plan, gains; /* places in the state */
} PredictiveLaw;

void predictive_read(Reader *in, PredictiveLaw *law, DrivenModel *model, const Limits *limits);

/* Forgets the plan. */
void predictive_stop(const PredictiveLaw *law, double *state);

/* Plans from a point of the twin, with the data that the caller has put into law->problem. */
SolverStatus predictive_solve(PredictiveLaw *law, double *state, const double *point,
                              const double *offsets);

/* The first commands of the plan. */
static inline const double *predictive_commands(const PredictiveLaw *law, const double *state) {
  return state + law->plan + law->problem.model->size;
}

#endif
