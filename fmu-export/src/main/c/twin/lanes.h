/*
 * The Jacobians of a driven twin at several points at once, with the very bits that
 * driven_linearise gives. Every inner loop runs across the points, so compilers vectorise it.
 */
#ifndef NGRC_TWIN_LANES_H
#define NGRC_TWIN_LANES_H

#include "driven.h"

enum { LANES = 8 };

/* One number for each point. */
typedef struct {
  double at[LANES];
} Lane;

typedef struct {
  const DrivenModel *model;
  Lane *argument, *excess, *slot, *adjoint, *bounded_slope; /* scratch */
  Lane *jacobian; /* a row per signal, a column per element */
} Lanes;

void lanes_allocate(Reader *in, Lanes *lanes, const DrivenModel *model);

/* Linearises at `count` consecutive points, of at most LANES. */
void lanes_linearise(Lanes *lanes, const double *points, int count);

#endif
