/* The reference for any regime that the host asks for. Mirrors LiveReference. */
#ifndef NGRC_REFERENCE_LIVE_H
#define NGRC_REFERENCE_LIVE_H

#include "search.h"

typedef struct {
  LiveTables tables;
  Orbit target;
  Lookahead ahead;
  Search search;
  size_t at;
} LiveReference;

void live_read(Reader *in, LiveReference *r, const PlantModel *model);
void live_reset(const LiveReference *r, double *state);
int live_valid(const LiveReference *r, const double *state);
void live_start(const LiveReference *r, double *state, const double *samples);
int live_is_entering(const LiveReference *r, const double *state);
int live_refusal(const LiveReference *r, const double *state, double request);
int live_plan(const LiveReference *r, double *state, double request);
int live_is_choosing(const LiveReference *r, const double *state, int offset);
int live_is_moving(const LiveReference *r, const double *state, int offset);
void live_advance(const LiveReference *r, double *state);

#endif
