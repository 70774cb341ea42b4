/* Costs nothing, but gives each command a curvature. Mirrors StepDamping. */
#ifndef NGRC_LAW_TERMS_DAMPING_H
#define NGRC_LAW_TERMS_DAMPING_H

#include "../stage.h"

static inline void damping_by_point(const double *weights, const Stage *t) {
  for (int j = 0; j < t->model->commands; j++) {
    t->hessian[(t->model->size + j) * (t->model->width + 1)] += weights[j];
  }
}

#endif
