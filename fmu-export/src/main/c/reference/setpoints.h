/* The host's set points as the law sees them. Mirrors SetPoints. */
#ifndef NGRC_REFERENCE_SETPOINTS_H
#define NGRC_REFERENCE_SETPOINTS_H

#include "../runtime/sections.h"

typedef struct {
  int signal;
  double reach;
} Tracked;

typedef struct {
  int slide, count;
  Tracked *tracked;
  const double *lower, *upper; /* each signal's soft bounds */
  size_t at; /* how many samples of the slide remain */
} SetPoints;

void setpoints_read(Reader *in, SetPoints *points, int signals);
int setpoints_valid(const SetPoints *points, const double *state);

/* Puts the references where the plant is. */
void setpoints_place(const SetPoints *points, const double *estimate, double *references);

/* While idle: the references follow the plant. */
void setpoints_idle(const SetPoints *points, double *state, const double *estimate,
                    double *references);

/* Moves the references to `wanted` and fills each signal's target; 0 if one is not finite. */
int setpoints_follow(const SetPoints *points, double *state, const double *wanted,
                     const double *estimate, double *references, double *targets);

#endif
