#include "lookahead.h"

enum { AHEAD_PRESENT, AHEAD_LENGTH, AHEAD_DIVERGES, AHEAD_RING };

void lookahead_open(Reader *in, Lookahead *a, LiveTables *tables, const Orbit *target) {
  a->tables = tables;
  twinrun_open(in, &a->head, tables, target);
  a->rows = tables->depth + tables->lookahead;
  a->at = reader_claim(in, AHEAD_RING + a->rows * (tables->signals + 1));
}

int lookahead_valid(const Lookahead *a, const double *state) {
  const double *own = state + a->at;
  return whole_within(own[AHEAD_PRESENT], 0, a->rows - 1) &&
         whole_within(own[AHEAD_LENGTH], 0, a->tables->lookahead) && twinrun_valid(&a->head, state);
}

int lookahead_length(const Lookahead *a, const double *state) {
  return (int)state[a->at + AHEAD_LENGTH];
}

int lookahead_diverges(const Lookahead *a, const double *state) {
  return state[a->at + AHEAD_DIVERGES] != 0;
}

double lookahead_goal(const Lookahead *a, const double *state) {
  return state[a->head.at + RUN_GOAL];
}

static int known_offset(const Lookahead *a, const double *state, int offset) {
  return offset < lookahead_length(a, state) ? offset : lookahead_length(a, state);
}

static size_t ring_place(const Lookahead *a, const double *state, int offset) {
  int row = ((int)state[a->at + AHEAD_PRESENT] + offset + a->rows) % a->rows;
  return a->at + AHEAD_RING + (size_t)(row * (a->tables->signals + 1));
}

static void ring_put(const Lookahead *a, double *state, int offset, const double *sample,
                     double parameter) {
  double *row = state + ring_place(a, state, offset);
  copy_numbers(row, sample, a->tables->signals);
  row[a->tables->signals] = parameter;
}

const double *lookahead_row(const Lookahead *a, const double *state, int offset) {
  return state + ring_place(a, state, known_offset(a, state, offset));
}

void lookahead_history(const Lookahead *a, const double *state, int offset, double *samples) {
  int n = a->tables->signals, newest = known_offset(a, state, offset);
  for (int lag = 0; lag < a->tables->depth; lag++) {
    copy_numbers(samples + lag * n, state + ring_place(a, state, newest - lag), n);
  }
}

void lookahead_start(const Lookahead *a, double *state, const double *samples, double value) {
  state[a->at + AHEAD_PRESENT] = state[a->at + AHEAD_LENGTH] = 0;
  for (int lag = 0; lag < a->tables->depth; lag++) {
    ring_put(a, state, -lag, samples + lag * a->tables->signals, value);
  }
  lookahead_redirect(a, state, 0, (Course){value, 0, JOIN_FREE});
}

void lookahead_branch(const Lookahead *a, double *state, const TwinRun *run, int offset,
                      Course course) {
  lookahead_history(a, state, offset, state + run->at + RUN_SAMPLES);
  const LiveTables *t = a->tables;
  double before = lookahead_row(a, state, offset)[t->signals];
  double aside = course.value - t->step >= t->min ? -t->step : t->step;
  twinrun_start(run, state, before == course.value ? before + aside : before, course);
}

void lookahead_redirect(const Lookahead *a, double *state, int offset, Course course) {
  lookahead_branch(a, state, &a->head, offset, course);
  state[a->at + AHEAD_LENGTH] = known_offset(a, state, offset);
  state[a->at + AHEAD_DIVERGES] = 0;
}

int lookahead_extend(const Lookahead *a, double *state, int budget) {
  double *own = state + a->at;
  const double *head = state + a->head.at;
  for (; budget > 0 && own[AHEAD_LENGTH] < a->tables->lookahead && own[AHEAD_DIVERGES] == 0;
       budget -= a->tables->step_cost) {
    own[AHEAD_DIVERGES] =
        !twinrun_step(&a->head, state) ||
        (head[RUN_GOAL] != a->tables->home && !twinrun_within_bounds(&a->head, state));
    if (own[AHEAD_DIVERGES] == 0) {
      ring_put(a, state, (int)++own[AHEAD_LENGTH], head + RUN_SAMPLES, head[RUN_PARAMETER]);
    }
  }
  return budget;
}

void lookahead_advance(const Lookahead *a, double *state) {
  double *own = state + a->at;
  own[AHEAD_PRESENT] = ((int)own[AHEAD_PRESENT] + 1) % a->rows;
  own[AHEAD_LENGTH] = most_of(0, own[AHEAD_LENGTH] - 1);
}
