/* A stretch of the twin's settled motion at a requested value, and distances from it. Mirrors
   TargetOrbit. */
#ifndef NGRC_REFERENCE_ORBIT_H
#define NGRC_REFERENCE_ORBIT_H

#include "livetables.h"

typedef struct {
  const LiveTables *tables;
  int signals, rows;
  int visited; /* by the last search */
  size_t at;
} Orbit;

void orbit_open(Reader *in, Orbit *o, const LiveTables *tables);
int orbit_valid(const Orbit *o, const double *state);
double *orbit_row(const Orbit *o, double *state, int row);
void orbit_complete(Orbit *o, double *state);
int orbit_found(const Orbit *o, const double *state);
int orbit_cost(const Orbit *o);
double orbit_squared_distance(Orbit *o, double *state, const double *sample, int since,
                              double enough);
double orbit_squared_gap(Orbit *o, double *state, const double *sample, int following);

#endif
