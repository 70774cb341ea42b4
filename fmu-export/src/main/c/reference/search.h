/* Chooses a transition while the plant runs. Mirrors TransitionSearch. */
#ifndef NGRC_REFERENCE_SEARCH_H
#define NGRC_REFERENCE_SEARCH_H

#include "finder.h"

enum {
  SEARCH_IDLE,
  SEARCH_TARGET,
  SEARCH_FREE,
  SEARCH_FORCED,
  SEARCH_SLOW,
  SEARCH_CHOSEN,
  SEARCH_FAILED
};

typedef struct {
  const LiveTables *tables;
  const Lookahead *ahead;
  Orbit *target;
  Finder finder; /* its run also predicts the candidates */
  size_t at;
} Search;

void search_open(Reader *in, Search *s, LiveTables *tables, const Lookahead *ahead, Orbit *target);
int search_valid(const Search *s, const double *state);
int search_stage(const Search *s, const double *state);
double search_value(const Search *s, const double *state);
void search_begin(const Search *s, double *state, double value);
void search_stop(const Search *s, double *state);
double search_switch_offset(const Search *s, const double *state);
double search_duration(const Search *s, const double *state);
void search_work(const Search *s, double *state, int budget);
void search_advance(const Search *s, double *state);

#endif
