#include "live.h"

#include <math.h>

#include "../supervisor/faults.h"

enum { LIVE_WANTED, LIVE_FAILED, LIVE_WAITED, UNTIL_ENTERED, UNTIL_SWITCH, UNTIL_HOLD, LIVE_STATE };
enum { RESTART_SHARE = 4, LAST_SHARE = 8 };

void live_read(Reader *in, LiveReference *r, const PlantModel *model) {
  livetables_read(in, &r->tables, model);
  orbit_open(in, &r->target, &r->tables);
  lookahead_open(in, &r->ahead, &r->tables, &r->target);
  search_open(in, &r->search, &r->tables, &r->ahead, &r->target);
  r->at = reader_claim(in, LIVE_STATE);
}

void live_reset(const LiveReference *r, double *state) { state[r->at + LIVE_FAILED] = INFINITY; }

int live_valid(const LiveReference *r, const double *state) {
  return orbit_valid(&r->target, state) && lookahead_valid(&r->ahead, state) &&
         search_valid(&r->search, state);
}

void live_start(const LiveReference *r, double *state, const double *samples) {
  double *own = state + r->at;
  own[LIVE_WANTED] = r->tables.home;
  lookahead_start(&r->ahead, state, samples, own[LIVE_WANTED]);
  search_stop(&r->search, state);
  own[LIVE_FAILED] = INFINITY;
  own[LIVE_WAITED] = 0;
  own[UNTIL_ENTERED] = r->tables.entry;
  own[UNTIL_SWITCH] = own[UNTIL_HOLD] = -1;
}

int live_is_entering(const LiveReference *r, const double *state) {
  return state[r->at + UNTIL_ENTERED] > 0;
}

static int is_failed_value(const LiveReference *r, const double *state, double request) {
  return fabs(request - state[r->at + LIVE_FAILED]) <= r->tables.step / 2;
}

int live_refusal(const LiveReference *r, const double *state, double request) {
  return fault_or(livetables_refusal(&r->tables, request),
                  is_failed_value(r, state, request) ? COLLAPSING_REGIME : NO_FAULT);
}

static void begin_if_due(const LiveReference *r, double *state, int jumped) {
  double *own = state + r->at;
  int patience = r->tables.lookahead / RESTART_SHARE;
  if ((jumped && own[LIVE_WAITED] < patience && !lookahead_diverges(&r->ahead, state)) ||
      (search_stage(&r->search, state) == SEARCH_IDLE && own[UNTIL_SWITCH] < 0)) {
    search_begin(&r->search, state, own[LIVE_WANTED]);
  }
  own[LIVE_WAITED] = least_of(own[LIVE_WAITED] + 1, patience);
}

static void give_up_choice(const LiveReference *r, double *state) {
  double value = search_value(&r->search, state), goal = lookahead_goal(&r->ahead, state);
  if (value != goal || lookahead_length(&r->ahead, state) <= r->tables.lookahead / 2) {
    state[r->at + LIVE_FAILED] = value;
    state[r->at + LIVE_WANTED] = value == goal ? r->tables.home : goal;
  }
}

int live_plan(const LiveReference *r, double *state, double request) {
  const Lookahead *ahead = &r->ahead;
  const Search *search = &r->search;
  double *own = state + r->at, before = own[LIVE_WANTED];
  if (!is_failed_value(r, state, request)) own[LIVE_FAILED] = INFINITY;
  if (live_refusal(r, state, request) == NO_FAULT) own[LIVE_WANTED] = request;
  int budget = lookahead_extend(ahead, state, r->tables.budget);
  if (own[LIVE_WANTED] == lookahead_goal(ahead, state) && !lookahead_diverges(ahead, state)) {
    search_stop(search, state);
    own[LIVE_WAITED] = 0;
  } else if (!live_is_entering(r, state)) {
    begin_if_due(r, state, fabs(own[LIVE_WANTED] - before) > r->tables.step);
  }
  search_work(search, state, budget);
  if (search_stage(search, state) == SEARCH_CHOSEN) {
    own[UNTIL_SWITCH] = search_switch_offset(search, state);
    own[UNTIL_HOLD] = own[UNTIL_SWITCH] + search_duration(search, state) + 1;
    own[LIVE_WAITED] = 0;
    search_stop(search, state);
  } else if (search_stage(search, state) == SEARCH_FAILED) {
    give_up_choice(r, state);
    search_stop(search, state);
  }
  return !lookahead_diverges(ahead, state) ||
         lookahead_length(ahead, state) > r->tables.lookahead / LAST_SHARE;
}

int live_is_choosing(const LiveReference *r, const double *state, int offset) {
  return live_is_entering(r, state) || search_stage(&r->search, state) != SEARCH_IDLE ||
         state[r->at + UNTIL_SWITCH] > offset;
}

int live_is_moving(const LiveReference *r, const double *state, int offset) {
  return state[r->at + UNTIL_HOLD] > offset;
}

void live_advance(const LiveReference *r, double *state) {
  double *own = state + r->at;
  lookahead_advance(&r->ahead, state);
  search_advance(&r->search, state);
  own[UNTIL_ENTERED] = most_of(0, own[UNTIL_ENTERED] - 1);
  own[UNTIL_SWITCH] = most_of(-1, own[UNTIL_SWITCH] - 1);
  own[UNTIL_HOLD] = most_of(-1, own[UNTIL_HOLD] - 1);
}
