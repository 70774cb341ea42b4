/* One step of a twin, x + W·r, and its derivatives. Mirrors FeatureProgram and StepMap. */
#ifndef NGRC_TWIN_MAP_H
#define NGRC_TWIN_MAP_H

#include "../runtime/sections.h"
#include "inlining.h"

typedef struct {
  int left, right, sum;
} Operation;

typedef struct {
  int signals, variables, operations, features, slots;
  const double *scaling; /* centre and factor of each variable */
  Operation *operation;
  const int *feature_slot;
  const double *weights;
  double *variable, *slot, *adjoint; /* scratch */
} StepMap;

void map_read(Reader *in, StepMap *map, int signals, int variables);

/* Writes the sample that follows map->variable to `next`. */
void map_apply(StepMap *map, double *next);

/* The derivatives of the last map_apply: a row per signal, a column per variable. */
void map_jacobian(StepMap *map, double *jacobian);

#endif
