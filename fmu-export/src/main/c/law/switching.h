/* Keeps staged actuators on their levels, and on each for its dwell. Mirrors Switching. */
#ifndef NGRC_LAW_SWITCHING_H
#define NGRC_LAW_SWITCHING_H

#include "../supervisor/actuators.h"

typedef struct {
  int dwell, count;
  const double *levels;
} Staged;

typedef struct {
  Staged *stage;
  size_t bound; /* in the state: for how many more samples each command must stay */
} Switching;

void switching_read(Reader *in, Switching *switching, int commands);

/* What a plan of so many steps, whose commands `j` are `width` apart, wants of that command now. */
double switching_wanted(const Switching *switching, int j, const double *commands, int steps,
                        int width);

/* Puts each staged command on its nearest level, or back on the last while that must stay. */
void switching_settle(const Switching *switching, double *state, double *command,
                      const double *last, const Limits *limits);

#endif
