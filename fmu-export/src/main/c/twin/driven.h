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

/* The signals of a twin with one input and one tap, and otherwise 0. */
static inline int driven_small(const DrivenModel *m) {
  return m->inputs == 1 && m->size == m->signals + 1 ? m->signals : 0;
}

/* The same model; `signals` is what driven_small says of it. */
static inline DrivenModel driven_sized(const DrivenModel *m, int signals) {
  DrivenModel sized = *m;
  if (signals > 0) {
    sized.signals = sized.history = sized.map.signals = signals;
    sized.inputs = sized.commands = 1;
    sized.size = signals + 1;
    sized.width = signals + 2;
  }
  return sized;
}

#define RETURN_FOR_ITS_SIZE(model, function, ...) \
  switch (driven_small(model)) { \
    case 1: return function(1, __VA_ARGS__); \
    case 2: return function(2, __VA_ARGS__); \
    case 3: return function(3, __VA_ARGS__); \
    case 4: return function(4, __VA_ARGS__); \
    default: return function(0, __VA_ARGS__); \
  }

/* Which element of a point becomes `element` of the next state, past the newest sample. */
static inline int driven_source(const DrivenModel *m, int element) {
  if (element < m->history) return element - m->signals;
  return element < m->history + m->inputs ? m->size + element - m->history : element - m->inputs;
}

#endif
