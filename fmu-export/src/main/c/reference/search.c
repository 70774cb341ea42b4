#include "search.h"

#include <math.h>

enum {
  SEARCH_STAGE,
  SEARCH_TRIED,
  SEARCH_RUNNING,
  SEARCH_OFFSET,
  SEARCH_NEXT_PROBE,
  SEARCH_SCORE,
  BEST_SCORE,
  BEST_OFFSET,
  BEST_RAMP,
  BEST_JOIN,
  SEARCH_STATE
};

enum { DETOUR_ROWS = 20 };

void search_open(Reader *in, Search *s, LiveTables *tables, const Lookahead *ahead, Orbit *target) {
  s->tables = tables;
  s->ahead = ahead;
  s->target = target;
  finder_open(in, &s->finder, tables, ahead, target);
  s->at = reader_claim(in, SEARCH_STATE);
}

int search_valid(const Search *s, const double *state) {
  const double *own = state + s->at;
  return whole_within(own[SEARCH_STAGE], SEARCH_IDLE, SEARCH_FAILED) &&
         whole_within(own[SEARCH_OFFSET], 0, s->tables->lookahead) &&
         whole_within(own[BEST_OFFSET], 0, s->tables->lookahead) &&
         whole_within(own[BEST_JOIN], JOIN_FREE, s->tables->orbit - 1) &&
         finder_valid(&s->finder, state);
}

int search_stage(const Search *s, const double *state) { return (int)state[s->at + SEARCH_STAGE]; }

double search_value(const Search *s, const double *state) {
  return state[s->finder.run.at + RUN_GOAL];
}

double search_switch_offset(const Search *s, const double *state) {
  return state[s->at + BEST_OFFSET];
}

double search_duration(const Search *s, const double *state) {
  const double *own = state + s->at;
  return own[BEST_JOIN] != JOIN_FREE ? s->tables->fade : own[BEST_RAMP] + own[BEST_SCORE];
}

static int is_searching(const double *own) {
  return own[SEARCH_STAGE] != SEARCH_IDLE && own[SEARCH_STAGE] < SEARCH_CHOSEN;
}

static int has_best(const double *own) { return own[BEST_SCORE] < INFINITY; }

static void enter_stage(double *own, int stage) {
  own[SEARCH_STAGE] = stage;
  own[SEARCH_TRIED] = own[SEARCH_RUNNING] = own[SEARCH_OFFSET] = 0;
  own[BEST_SCORE] = INFINITY;
}

void search_begin(const Search *s, double *state, double value) {
  enter_stage(state + s->at, SEARCH_TARGET);
  finder_begin(&s->finder, state, value);
}

void search_stop(const Search *s, double *state) { enter_stage(state + s->at, SEARCH_IDLE); }

static void choose_best(const Search *s, double *state) {
  double *own = state + s->at;
  Course course = {search_value(s, state), own[BEST_RAMP], (int)own[BEST_JOIN]};
  lookahead_redirect(s->ahead, state, (int)own[BEST_OFFSET], course);
  own[SEARCH_STAGE] = SEARCH_CHOSEN;
}

static void conclude_stage(const Search *s, double *state) {
  double *own = state + s->at;
  if (has_best(own)) {
    choose_best(s, state);
  } else if (own[SEARCH_STAGE] == SEARCH_FREE) {
    enter_stage(own, SEARCH_FORCED);
  } else {
    enter_stage(own, own[SEARCH_STAGE] == SEARCH_FORCED ? SEARCH_SLOW : SEARCH_FAILED);
  }
}

static int seek_target(const Search *s, double *state) {
  int cost = finder_step(&s->finder, state);
  if (finder_has_failed(&s->finder, state)) {
    enter_stage(state + s->at, SEARCH_FAILED);
  } else if (finder_has_found(&s->finder, state)) {
    enter_stage(state + s->at, SEARCH_FREE);
  }
  return cost;
}

static int next_candidate(const Search *s, double *state) {
  const LiveTables *t = s->tables;
  const TwinRun *run = &s->finder.run;
  double *own = state + s->at;
  int stage = search_stage(s, state),
      next = (int)most_of(own[SEARCH_OFFSET] + t->stride, t->reserve);
  int unbeatable = has_best(own) && stage != SEARCH_FORCED && own[BEST_SCORE] <= 1;
  if (unbeatable || own[SEARCH_TRIED] >= (has_best(own) ? t->candidates : t->patience) ||
      (lookahead_diverges(s->ahead, state) && next > lookahead_length(s->ahead, state))) {
    conclude_stage(s, state);
    return t->step_cost;
  }
  if (next > t->lookahead / 2) return t->budget;
  own[SEARCH_TRIED]++;
  own[SEARCH_OFFSET] = next;
  double value = search_value(s, state);
  double change = fabs(value - lookahead_row(s->ahead, state, next)[t->signals]);
  double slewing = change == 0 ? DETOUR_ROWS : ceil(change / t->slew);
  double ramp = least_of(LONGEST_RAMP, most_of(t->ramp, slewing));
  lookahead_branch(s->ahead, state, run, next, (Course){value, ramp, JOIN_FREE});
  own[SEARCH_RUNNING] = 1;
  own[SEARCH_NEXT_PROBE] = ramp + 1;
  own[SEARCH_SCORE] = stage == SEARCH_SLOW ? 1 : INFINITY;
  if (stage != SEARCH_FORCED) return t->step_cost;
  double gap = own[SEARCH_SCORE] =
      orbit_squared_gap(s->target, state, state + run->at + RUN_SAMPLES, t->fade + t->depth);
  own[SEARCH_RUNNING] = gap < own[BEST_SCORE] && gap <= t->widest_gap * t->widest_gap;
  lookahead_branch(s->ahead, state, run, next,
                   (Course){value, least_of(ramp, t->fade), orbit_found(s->target, state)});
  return orbit_cost(s->target);
}

static void probe_candidate(const Search *s, double *state) {
  double *own = state + s->at;
  const double *run = state + s->finder.run.at;
  double age = run[RUN_AGE] - run[RUN_RAMP],
         deadline = least_of(s->tables->deadline, own[BEST_SCORE] - 1);
  double tolerance = finder_squared_tolerance(&s->finder, state);
  if (orbit_squared_distance(s->target, state, run + RUN_SAMPLES, PROBE_ROWS, tolerance) <=
      tolerance) {
    own[SEARCH_SCORE] = least_of(own[SEARCH_SCORE], age);
    own[SEARCH_NEXT_PROBE] = run[RUN_AGE] + PROBE_ROWS;
  } else {
    own[SEARCH_SCORE] = INFINITY;
    own[SEARCH_RUNNING] = age < deadline;
    own[SEARCH_NEXT_PROBE] = run[RUN_RAMP] + least_of(deadline, age + floor(age / 2) + PROBE_ROWS);
  }
}

static int predict_candidate(const Search *s, double *state) {
  double *own = state + s->at;
  const double *run = state + s->finder.run.at;
  int cost = s->tables->step_cost;
  own[SEARCH_RUNNING] =
      twinrun_step(&s->finder.run, state) && twinrun_within_bounds(&s->finder.run, state);
  if (own[SEARCH_RUNNING] != 0 && own[SEARCH_STAGE] == SEARCH_FREE &&
      run[RUN_AGE] >= own[SEARCH_NEXT_PROBE]) {
    probe_candidate(s, state);
    cost += orbit_cost(s->target);
  }
  if (own[SEARCH_RUNNING] != 0 && run[RUN_AGE] >= run[RUN_RAMP] + s->tables->horizon) {
    own[SEARCH_RUNNING] = 0;
    if (own[SEARCH_SCORE] < own[BEST_SCORE]) {
      own[BEST_SCORE] = own[SEARCH_SCORE];
      own[BEST_OFFSET] = own[SEARCH_OFFSET];
      own[BEST_RAMP] = run[RUN_RAMP];
      own[BEST_JOIN] = run[RUN_JOIN];
    }
  }
  return cost;
}

void search_work(const Search *s, double *state, int budget) {
  const double *own = state + s->at;
  while (budget > 0 && is_searching(own)) {
    budget -= own[SEARCH_STAGE] == SEARCH_TARGET ? seek_target(s, state)
              : own[SEARCH_RUNNING] != 0         ? predict_candidate(s, state)
                                                 : next_candidate(s, state);
  }
  if (is_searching(own) && has_best(own) && own[BEST_OFFSET] <= s->tables->notice)
    choose_best(s, state);
}

void search_advance(const Search *s, double *state) {
  double *own = state + s->at;
  own[SEARCH_OFFSET] = most_of(0, own[SEARCH_OFFSET] - 1);
  own[BEST_OFFSET] = most_of(0, own[BEST_OFFSET] - 1);
  if (own[SEARCH_OFFSET] < s->tables->notice) own[SEARCH_RUNNING] = 0;
}
