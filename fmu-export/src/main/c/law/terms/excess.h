/* Each signal's squared distance beyond its soft bounds. Mirrors ExcessCost. */
#ifndef NGRC_LAW_TERMS_EXCESS_H
#define NGRC_LAW_TERMS_EXCESS_H

#include "../stage.h"

static inline double excess_of(const Stage *t, int s) {
  double value = t->next[s];
  return value < t->lower[s] ? value - t->lower[s] : value > t->upper[s] ? value - t->upper[s] : 0;
}

static inline void excess_cost(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    double excess = excess_of(t, s);
    t->signal_costs[s] += weights[s] * excess * excess;
  }
}

static inline void excess_by_signals(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    double excess = excess_of(t, s);
    t->slopes[s] += weights[s] * excess;
    t->curvatures[s] += excess != 0 ? weights[s] : 0;
  }
}

#endif
