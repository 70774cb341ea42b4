/* A driven twin as a state-space model. Mirrors DrivenModel, which explains states and points. */
#ifndef NGRC_TWIN_DRIVEN_H
#define NGRC_TWIN_DRIVEN_H

#include "bounded.h"
#include "map.h"

typedef struct {
  int signals, inputs, commands, history, size, width, bounded_count;
  BoundedFeature *bounded;
  StepMap map;
  const double *low, *high, *slopes, *floors, *ceilings;
  double *argument, *excess, *by_factor, *saturated; /* scratch */
} DrivenModel;

void driven_read(Reader *in, DrivenModel *model);

/* Writes the state that follows `point`. The two must not overlap. */
void driven_advance(DrivenModel *model, const double *point, double *next);

/* The derivatives of the last driven_advance: a row per signal, a column per element. */
void driven_linearise(DrivenModel *model, double *jacobian);

/* Which element of a point becomes `element` of the next state, past the newest sample. */
static inline int driven_source(const DrivenModel *m, int element) {
  if (element < m->history) return element - m->signals;
  return element < m->history + m->inputs ? m->size + element - m->history : element - m->inputs;
}

#endif
