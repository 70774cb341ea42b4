/* The actuators' limits, which every command passes through. Mirrors Limits. */
#ifndef NGRC_SUPERVISOR_ACTUATORS_H
#define NGRC_SUPERVISOR_ACTUATORS_H

#include "../runtime/sections.h"

typedef struct {
  double neutral, safe, min, max, slew;
} Limit;

typedef struct {
  int commands;
  Limit *limit;
} Limits;

void limits_read(Reader *in, Limits *limits, int commands);
void limits_neutral(const Limits *limits, double *command);

/* Sets `narrowed` to the limits within others. Returns 0 if one of those is no range. */
int limits_narrow(const Limits *limits, const double *lower, const double *upper, Limits *narrowed);

void limits_issue(const Limits *limits, double *command, const double *wanted);
void limits_rest(const Limits *limits, double *command, int faulty);

/* A command outside the range comes back at its rate. */
static inline double limit_lowest(const Limit *limit, double previous) {
  return clamp(limit->min, previous - limit->slew, previous + limit->slew);
}

static inline double limit_highest(const Limit *limit, double previous) {
  return clamp(limit->max, previous - limit->slew, previous + limit->slew);
}

#endif
