/* Minimises x'Hx/2 + g'x within bounds by a primal active-set method. Mirrors BoxQp. */
#ifndef NGRC_LAW_BOXQP_H
#define NGRC_LAW_BOXQP_H

#include "../runtime/sections.h"
#include "../twin/inlining.h"

typedef struct {
  int size;
  double *hessian, *gradient, *low, *high, *x;
  int *side; /* -1 or 1 for a variable on its lower or upper bound, and 0 for a free one */
  double *factor, *step;
} BoxQp;

void boxqp_allocate(Reader *in, BoxQp *qp, int size);

/* 0 if H is not positive definite. */
int boxqp_solve(BoxQp *qp);

/* Replaces `b` by the solution of Hx = b in the free variables, and 0 in the others. */
void boxqp_solve_free(const BoxQp *qp, double *b);

#endif
