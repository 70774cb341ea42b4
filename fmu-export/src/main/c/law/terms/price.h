/* Signals and commands at their prices. Mirrors PriceCost. */
#ifndef NGRC_LAW_TERMS_PRICE_H
#define NGRC_LAW_TERMS_PRICE_H

#include "../stage.h"

static inline double command_price(const double *weights, const Stage *t, int j) {
  return weights[t->model->size + j] * t->price[t->model->signals + j];
}

static inline void price_cost(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    t->signal_costs[s] += weights[s] * t->price[s] * t->next[s];
  }
  for (int j = 0; j < t->model->commands; j++) {
    t->command_costs[j] += command_price(weights, t, j) * t->point[t->model->size + j];
  }
}

static inline void price_by_signals(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) t->slopes[s] += weights[s] * t->price[s] / 2;
}

static inline void price_by_point(const double *weights, const Stage *t) {
  for (int j = 0; j < t->model->commands; j++) {
    t->gradient[t->model->size + j] += command_price(weights, t, j) / 2;
  }
}

#endif
