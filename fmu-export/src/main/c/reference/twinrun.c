#include "twinrun.h"

#include <math.h>

enum { RUN_OLD = 1 << 22, GAP_WIDENING = 4 };

void twinrun_open(Reader *in, TwinRun *run, LiveTables *tables, const Orbit *target) {
  run->tables = tables;
  run->target = target;
  run->at = reader_claim(in, RUN_SAMPLES + tables->twin.size + 1);
}

int twinrun_valid(const TwinRun *run, const double *state) {
  const double *own = state + run->at;
  return whole_within(own[RUN_JOIN], JOIN_FREE, run->tables->orbit - 1) &&
         whole_within(own[RUN_AGE], 0, RUN_OLD);
}

void twinrun_start(const TwinRun *run, double *state, double before, Course course) {
  double *own = state + run->at;
  own[RUN_FROM] = before;
  own[RUN_GOAL] = course.value;
  own[RUN_RAMP] = course.ramp;
  own[RUN_JOIN] = course.join;
  own[RUN_AGE] = 0;
}

static double gap_left(const LiveTables *t, double rows) {
  double progress = rows / t->fade;
  return 1 - progress * progress * (3 - 2 * progress);
}

static void force_into_target(const TwinRun *run, double *state) {
  const LiveTables *t = run->tables;
  double *own = state + run->at, *sample = own + RUN_SAMPLES, age = own[RUN_AGE], squares = 0,
         kept = 0;
  const double *target = orbit_row(run->target, state, (int)(own[RUN_JOIN] + age));
  for (int s = 0; s < t->signals; s++) {
    double error = (sample[s] - target[s]) / t->signal[s].unit;
    squares += error * error;
  }
  double gap = sqrt(squares);
  if (age == 1) own[RUN_FIRST_GAP] = gap;
  if (age < t->fade && gap > 0) {
    kept = gap_left(t, age) *
           least_of(1 / gap_left(t, age - 1), GAP_WIDENING * own[RUN_FIRST_GAP] / gap);
  }
  for (int s = 0; s < t->signals; s++) sample[s] = target[s] + kept * (sample[s] - target[s]);
}

int twinrun_step(const TwinRun *run, double *state) {
  LiveTables *t = run->tables;
  double *own = state + run->at, *sample = own + RUN_SAMPLES;
  double age = own[RUN_AGE] = least_of(own[RUN_AGE] + 1, RUN_OLD), from = own[RUN_FROM],
         to = own[RUN_GOAL];
  own[RUN_PARAMETER] = age >= own[RUN_RAMP] ? to : from + (to - from) * age / own[RUN_RAMP];
  plant_advance(&t->twin, sample, own + RUN_PARAMETER);
  if (own[RUN_JOIN] != JOIN_FREE && age <= t->fade + t->depth) force_into_target(run, state);
  for (int s = 0; s < t->signals; s++) {
    if (!(sample[s] >= t->signal[s].low && sample[s] <= t->signal[s].high)) return 0;
  }
  return 1;
}

int twinrun_within_bounds(const TwinRun *run, const double *state) {
  const LiveTables *t = run->tables;
  const double *sample = state + run->at + RUN_SAMPLES;
  for (int s = 0; s < t->signals; s++) {
    if (!(sample[s] >= t->signal[s].min && sample[s] <= t->signal[s].max)) return 0;
  }
  return 1;
}
