/* One step of a plan as a cost term sees it, and the sums that the terms add to. Mirrors Stage. */
#ifndef NGRC_LAW_STAGE_H
#define NGRC_LAW_STAGE_H

#include "../twin/driven.h"
#include "../twin/inlining.h"

typedef struct {
  const DrivenModel *model;
  const double *start, *point, *next, *reference, *lower, *upper, *price;
  double gentleness; /* what the cost of the commands' moves is multiplied by */
  double worth;      /* the same for what is stored: 0 in all steps but the last */
  double *command_costs, *signal_costs;
  double *slopes, *curvatures;                     /* by the signals at the end of the step */
  double *jacobian, *gradient, *hessian, *scratch; /* by the point */
} Stage;

static inline void add_scaled(double *UNALIASED to, double factor, const double *UNALIASED from,
                              int count) {
  for (int i = 0; i < count; i++) to[i] += factor * from[i];
}

#endif
