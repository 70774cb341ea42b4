/* Each signal's squared distance from its reference. Mirrors ErrorCost. */
#ifndef NGRC_LAW_TERMS_ERROR_H
#define NGRC_LAW_TERMS_ERROR_H

#include "../stage.h"

static inline void error_cost(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    double error = t->next[s] - t->reference[s];
    t->signal_costs[s] += weights[s] * error * error;
  }
}

static inline void error_by_signals(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    t->slopes[s] += weights[s] * (t->next[s] - t->reference[s]);
    t->curvatures[s] += weights[s];
  }
}

#endif
