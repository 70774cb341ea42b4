/* What the state at the end of the horizon will still cost or save. Mirrors StorageValue. */
#ifndef NGRC_LAW_TERMS_STORAGE_H
#define NGRC_LAW_TERMS_STORAGE_H

#include "../stage.h"

static inline void storage_cost(const double *weights, const Stage *t) {
  for (int i = 0; t->worth != 0 && i < t->model->size; i++) {
    t->signal_costs[0] += t->worth * weights[i] * (t->point[i] - t->start[i]);
  }
}

static inline void storage_by_point(const double *weights, const Stage *t) {
  for (int i = 0; t->worth != 0 && i < t->model->size; i++) {
    t->gradient[i] += t->worth * weights[i] / 2;
  }
}

#endif
