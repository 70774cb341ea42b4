/* Finds the twin's settled motion at a requested value, a step at a time. Mirrors TargetSearch. */
#ifndef NGRC_REFERENCE_FINDER_H
#define NGRC_REFERENCE_FINDER_H

#include "lookahead.h"

enum { PROBE_ROWS = 4 };

typedef struct {
  const LiveTables *tables;
  const Lookahead *ahead;
  Orbit *target;
  TwinRun run;
  size_t at;
} Finder;

void finder_open(Reader *in, Finder *f, LiveTables *tables, const Lookahead *ahead, Orbit *target);
int finder_valid(const Finder *f, const double *state);
void finder_begin(const Finder *f, double *state, double value);
int finder_has_failed(const Finder *f, const double *state);
int finder_has_found(const Finder *f, const double *state);
double finder_squared_tolerance(const Finder *f, const double *state);
int finder_step(const Finder *f, double *state);

#endif
