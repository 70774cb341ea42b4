/* Judges whether a plant still follows its planned trajectory. Mirrors TransitionSupervisor. */
#ifndef NGRC_SUPERVISOR_WATCH_H
#define NGRC_SUPERVISOR_WATCH_H

#include "../runtime/sections.h"

typedef struct {
  int signals, patience, forced, averaging, grace, blind;
  double entry_tolerance, lost_tolerance;
  const double *region; /* the lowest and highest value of each signal */
  size_t at;
} Watch;

void watch_read(Reader *in, Watch *watch, int signals);
void watch_start(const Watch *watch, double *state);
int watch_copes(const Watch *watch, double *state, int sound);
int watch_knows(const Watch *watch, const double *estimate);
int watch_misses_entry(const Watch *watch, double *state, double squared_distance);
int watch_waits_in_vain(const Watch *watch, const double *state);
int watch_loses(const Watch *watch, double *state, double squared_distance);

#endif
