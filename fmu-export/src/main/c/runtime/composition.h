/* What a composition of reference, estimator, law and supervisor gives to runtime.c. */
#ifndef NGRC_RUNTIME_COMPOSITION_H
#define NGRC_RUNTIME_COMPOSITION_H

#include "../supervisor/faults.h"
#include "runtime.h"
#include "sections.h"

/* Every state starts with these numbers. The references and the estimates follow the commands. */
enum { AT_PHASE, AT_FAULT, AT_COMMANDS };

typedef struct {
  void *(*read)(Reader *in, Shape *shape);
  void (*reset)(const void *parts, double *state); /* of a state that is all zeros */
  int (*valid)(const void *parts, const double *state);
  void (*step)(void *parts, double *state, const double *inputs, Timing timing);
  int (*solver_status)(const void *parts); /* NULL if the law solves nothing */
} Composition;

const Composition *transition_composition(void);
const Composition *tracking_composition(void);

static inline void report_fault(double *state, int fault) {
  state[AT_PHASE] = PHASE_FAULT;
  state[AT_FAULT] = fault;
}

#endif
