/* The feed-forward and the gains along a live reference. Mirrors LiveCommands. */
#ifndef NGRC_LAW_LIVECOMMANDS_H
#define NGRC_LAW_LIVECOMMANDS_H

#include "../reference/lookahead.h"
#include "feedback.h"

typedef struct {
  PlantModel *model;
  const Lookahead *ahead;
  int inverts, scheduled, signals, size, commands, width;
  double control_weight;
  const double *scale, *strength;
  double *planned, *feed_forward, *disturbance, *gains;          /* scratch: the row */
  double *predicted, *a, *b, *drift, *system, *solved, *product; /* scratch */
  size_t at; /* the clock, and for LQR the cost and two blocks of gains */
} LiveCommands;

void livecommands_read(Reader *in, LiveCommands *c, PlantModel *model, const Lookahead *ahead);
int livecommands_valid(const LiveCommands *c, const double *state);
void livecommands_start(const LiveCommands *c, double *state);
LawRow livecommands_at(const LiveCommands *c, double *state, int offset);

#endif
