/* Each command's squared move from the last one. Mirrors MoveCost. */
#ifndef NGRC_LAW_TERMS_MOVE_H
#define NGRC_LAW_TERMS_MOVE_H

#include "../stage.h"

static inline void move_cost(const double *weights, const Stage *t) {
  for (int j = 0; j < t->model->commands; j++) {
    double move = t->point[t->model->size + j] - t->point[t->model->history + j];
    t->command_costs[j] += weights[j] * t->gentleness * move * move;
  }
}

static inline void move_by_point(const double *weights, const Stage *t) {
  for (int j = 0; j < t->model->commands; j++) {
    int now = t->model->size + j, last = t->model->history + j, width = t->model->width;
    double weight = weights[j] * t->gentleness;
    double pull = weight * (t->point[now] - t->point[last]);
    t->gradient[now] += pull;
    t->gradient[last] -= pull;
    t->hessian[now * width + now] += weight;
    t->hessian[last * width + last] += weight;
    t->hessian[now * width + last] -= weight;
    t->hessian[last * width + now] -= weight;
  }
}

#endif
