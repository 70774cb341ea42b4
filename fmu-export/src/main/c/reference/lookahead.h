/* The reference from the present to well ahead of the plant. Mirrors Lookahead. */
#ifndef NGRC_REFERENCE_LOOKAHEAD_H
#define NGRC_REFERENCE_LOOKAHEAD_H

#include "twinrun.h"

typedef struct {
  const LiveTables *tables;
  TwinRun head;
  int rows;
  size_t at;
} Lookahead;

void lookahead_open(Reader *in, Lookahead *a, LiveTables *tables, const Orbit *target);
int lookahead_valid(const Lookahead *a, const double *state);
/* The signals, and then the parameter that led to them. */
const double *lookahead_row(const Lookahead *a, const double *state, int offset);
void lookahead_history(const Lookahead *a, const double *state, int offset, double *samples);
int lookahead_length(const Lookahead *a, const double *state);
int lookahead_diverges(const Lookahead *a, const double *state);
double lookahead_goal(const Lookahead *a, const double *state);
void lookahead_start(const Lookahead *a, double *state, const double *samples, double value);
void lookahead_branch(const Lookahead *a, double *state, const TwinRun *run, int offset,
                      Course course);
void lookahead_redirect(const Lookahead *a, double *state, int offset, Course course);
int lookahead_extend(const Lookahead *a, double *state, int budget);
void lookahead_advance(const Lookahead *a, double *state);

#endif
