/*
 * The plant is an ordinary differential equation. `values` is indexed by the REF_ constants,
 * which the build generates from the plant's variable table, followed by derived constants.
 */
#ifndef NGRC_ODE_H
#define NGRC_ODE_H

#include "references.h"

enum { ODE_DERIVED_CONSTANTS = 4 };

/* Computes the derived constants from the parameters. */
void ode_prepare(double *values);

/* The unforced derivatives at `state`. */
void ode_rates(const double *values, const double *state, double *rates);

#endif
