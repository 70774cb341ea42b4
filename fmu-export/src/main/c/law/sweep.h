/* The backward pass of iterative LQR with limits. Mirrors RiccatiSweep. */
#ifndef NGRC_LAW_SWEEP_H
#define NGRC_LAW_SWEEP_H

#include "../twin/lanes.h"
#include "boxqp.h"
#include "horizon.h"

typedef struct {
  Horizon *problem;
  BoxQp qp;
  Lanes lanes;
  double *jacobian, *ends, *product, *column, *next;
  double *P, *p, *Q, *g; /* the cost-to-go of a state, and of a step's point */
} Sweep;

void sweep_allocate(Reader *in, Sweep *sweep, Horizon *problem);

/* Fills the policy's gains and moves. Returns the expected saving, or NaN on failure. */
double sweep_run(Sweep *sweep, Policy policy);

#endif
