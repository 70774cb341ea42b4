/* The host's set points as the law sees them. Mirrors SetPoints. */
#ifndef NGRC_REFERENCE_SETPOINTS_H
#define NGRC_REFERENCE_SETPOINTS_H

#include "../runtime/sections.h"
#include "../supervisor/faults.h"

typedef struct {
  int signal;
  double reach, min, max, lowest, highest, creep;
} Tracked;

typedef struct {
  int slide, count;
  Tracked *tracked;
  const double *lower, *upper; /* each signal's soft bounds */
  size_t at; /* how many samples of the slide remain; negative for a brisk one */
} SetPoints;

void setpoints_read(Reader *in, SetPoints *points, int signals);
int setpoints_valid(const SetPoints *points, const double *state);

/* While the law does not run: the references follow the plant. */
void setpoints_idle(const SetPoints *points, double *state, const double *estimate,
                    double *references, int brisk);

/* Moves the references to `wanted` and fills each signal's target. Returns their fault. */
int setpoints_follow(const SetPoints *points, double *state, const double *wanted, double detune,
                     const double *estimate, double *references, double *targets);

#endif
