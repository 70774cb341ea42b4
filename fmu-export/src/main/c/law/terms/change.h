/* Each signal's squared change in the step. Mirrors ChangeCost. */
#ifndef NGRC_LAW_TERMS_CHANGE_H
#define NGRC_LAW_TERMS_CHANGE_H

#include "../stage.h"

static inline void change_cost(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    double change = t->next[s] - t->point[s];
    t->signal_costs[s] += weights[s] * change * change;
  }
}

static inline void change_by_point(const double *weights, const Stage *t) {
  int width = t->model->width;
  double *row = t->scratch;
  for (int s = 0; s < t->model->signals; s++) {
    copy_numbers(row, t->jacobian + s * width, width);
    row[s] -= 1;
    add_scaled(t->gradient, weights[s] * (t->next[s] - t->point[s]), row, width);
    for (int j = 0; j < width; j++) {
      add_scaled(t->hessian + j * width, weights[s] * row[j], row, width);
    }
  }
}

#endif
