/* A run of the twin from a switch on, free or forced into the target. Mirrors TwinRun. */
#ifndef NGRC_REFERENCE_TWINRUN_H
#define NGRC_REFERENCE_TWINRUN_H

#include "orbit.h"

/* The state. The samples are followed by an offset of the parameter, which stays 0. */
enum { RUN_FROM, RUN_GOAL, RUN_RAMP, RUN_JOIN, RUN_AGE, RUN_PARAMETER, RUN_FIRST_GAP, RUN_SAMPLES };
enum { JOIN_FREE = -1 };

typedef struct {
  LiveTables *tables;
  const Orbit *target;
  size_t at;
} TwinRun;

/* Where a run goes: to `value` within `ramp` samples, and into the target at the row `join`. */
typedef struct {
  double value, ramp;
  int join;
} Course;

void twinrun_open(Reader *in, TwinRun *run, LiveTables *tables, const Orbit *target);
int twinrun_valid(const TwinRun *run, const double *state);
void twinrun_start(const TwinRun *run, double *state, double before, Course course);
int twinrun_step(const TwinRun *run, double *state);
int twinrun_within_bounds(const TwinRun *run, const double *state);

#endif
