#include "finder.h"

enum { FINDER_ATTEMPTS, FINDER_ROUNDS, FINDER_REGULAR, FINDER_ROW, FINDER_FARTHEST, FINDER_STATE };
enum {
  APPROACH_ROWS = 2000,
  REGULAR_ROUNDS = 2,
  CHAOTIC_ROUNDS = 6,
  PATIENT_ROUNDS = 20,
  TARGET_ATTEMPTS = 24,
  ATTEMPT_HASTE = 37,
  ATTEMPT_LATER = 7
};

static const double REGULAR_SHARE = 0.2, ATTEMPT_KICK = 1e-3, STRAY_FACTOR = 1.5;

void finder_open(Reader *in, Finder *f, LiveTables *tables, const Lookahead *ahead, Orbit *target) {
  f->tables = tables;
  f->ahead = ahead;
  f->target = target;
  twinrun_open(in, &f->run, tables, target);
  f->at = reader_claim(in, FINDER_STATE);
}

int finder_valid(const Finder *f, const double *state) {
  return whole_within(state[f->at + FINDER_ROW], -APPROACH_ROWS, 2 * f->tables->orbit) &&
         whole_within(state[f->at + FINDER_ATTEMPTS], 0, TARGET_ATTEMPTS + 1) &&
         twinrun_valid(&f->run, state);
}

static void attempt_target(const Finder *f, double *state, double value) {
  double *own = state + f->at, *sample = state + f->run.at + RUN_SAMPLES;
  int attempts = (int)(own[FINDER_ATTEMPTS] = least_of(own[FINDER_ATTEMPTS], TARGET_ATTEMPTS) + 1);
  own[FINDER_REGULAR] = 0;
  own[FINDER_ROW] = value == lookahead_goal(f->ahead, state) ? 0 : -APPROACH_ROWS;
  double ramp = own[FINDER_ROW] < 0 ? APPROACH_ROWS - ATTEMPT_HASTE * attempts : 0;
  lookahead_branch(f->ahead, state, &f->run, ATTEMPT_LATER * (attempts - 1),
                   (Course){value, ramp, JOIN_FREE});
  for (int s = 0; s < f->tables->signals; s++) {
    sample[s] += (attempts % 2 == 0 ? ATTEMPT_KICK : -ATTEMPT_KICK) * f->tables->signal[s].unit;
  }
}

void finder_begin(const Finder *f, double *state, double value) {
  state[f->at + FINDER_ATTEMPTS] = state[f->at + FINDER_ROUNDS] = 0;
  attempt_target(f, state, value);
}

int finder_has_failed(const Finder *f, const double *state) {
  return state[f->at + FINDER_ATTEMPTS] > TARGET_ATTEMPTS;
}

int finder_has_found(const Finder *f, const double *state) {
  return state[f->at + FINDER_ROW] >= 2 * f->tables->orbit;
}

double finder_squared_tolerance(const Finder *f, const double *state) {
  double tolerance = f->tables->tolerance;
  return most_of(tolerance * tolerance,
                 STRAY_FACTOR * STRAY_FACTOR * state[f->at + FINDER_FARTHEST]);
}

int finder_step(const Finder *f, double *state) {
  const LiveTables *t = f->tables;
  const double *run = state + f->run.at, *sample = run + RUN_SAMPLES;
  double *own = state + f->at,
         regular = REGULAR_SHARE * t->tolerance * (REGULAR_SHARE * t->tolerance);
  int cost = t->step_cost, row = (int)own[FINDER_ROW];
  if (!twinrun_step(&f->run, state) || (row >= 0 && !twinrun_within_bounds(&f->run, state))) {
    attempt_target(f, state, run[RUN_GOAL]);
    return cost;
  }
  if (row >= 0 && row < t->orbit)
    copy_numbers(orbit_row(f->target, state, row), sample, t->signals);
  own[FINDER_ROW] = ++row;
  if (row == t->orbit) {
    orbit_complete(f->target, state);
    own[FINDER_FARTHEST] = regular;
    cost += orbit_cost(f->target);
  } else if (row > t->orbit && row % PROBE_ROWS == 0) {
    double distance =
        orbit_squared_distance(f->target, state, sample, PROBE_ROWS, own[FINDER_FARTHEST]);
    own[FINDER_FARTHEST] = most_of(own[FINDER_FARTHEST], distance);
    cost += orbit_cost(f->target);
  }
  if (finder_has_found(f, state)) {
    own[FINDER_ROUNDS]++;
    double streak = own[FINDER_REGULAR] =
        own[FINDER_FARTHEST] <= regular ? own[FINDER_REGULAR] + 1 : 0;
    int most = livetables_part(t, run[RUN_GOAL]).regular ? PATIENT_ROUNDS : CHAOTIC_ROUNDS;
    int decided =
        streak >= REGULAR_ROUNDS || own[FINDER_ROUNDS] + own[FINDER_ATTEMPTS] > most + streak;
    own[FINDER_ROW] = decided ? 2 * t->orbit : 0;
  }
  return cost;
}
