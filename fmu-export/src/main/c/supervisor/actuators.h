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
void limits_issue(const Limits *limits, double *command, const double *wanted);
void limits_rest(const Limits *limits, double *command, int faulty);

static inline double limit_lowest(const Limit *limit, double previous) {
  return previous - limit->slew > limit->min ? previous - limit->slew : limit->min;
}

static inline double limit_highest(const Limit *limit, double previous) {
  return previous + limit->slew < limit->max ? previous + limit->slew : limit->max;
}

#endif
