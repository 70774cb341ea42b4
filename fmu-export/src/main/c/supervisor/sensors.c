#include "sensors.h"

#include <math.h>

enum { SENSOR_REPEATS = 3, SENSOR_RETURNED = 2 };
static const double SENSOR_MEMORY = 0.7, SENSOR_MOTION = 2, SENSOR_LEVELS = 50;

enum {
  IS_FAULT,
  IS_LAST,
  IS_EXPECTED,
  IS_INNOVATION,
  IS_MOTION,
  IS_RESOLUTION,
  IS_PULL,
  IS_REPEATS,
  IS_BREAKS,
  IS_UNSOUND,
  IS_RESTORED,
  SENSOR_STATE
};

void sensor_read(Reader *in, SensorCheck *check) {
  const double *v = reader_table(in, 1, 5);
  if (v) *check = (SensorCheck){v[0], v[1], v[2], v[3], v[4], reader_claim(in, SENSOR_STATE)};
}

void sensor_reset(const SensorCheck *check, double *state) {
  state[check->at + IS_LAST] = state[check->at + IS_EXPECTED] = NAN;
  state[check->at + IS_RESOLUTION] = HUGE_VAL;
}

int sensor_valid(const SensorCheck *check, const double *state) {
  return whole_within(state[check->at + IS_FAULT], NO_FAULT, FAULTS - 1);
}

double sensor_unsound(const SensorCheck *check, const double *state) {
  return state[check->at + IS_UNSOUND];
}

int sensor_restored(const SensorCheck *check, const double *state) {
  return state[check->at + IS_RESTORED] != 0;
}

int sensor_check(const SensorCheck *c, double *state, double value, double expected, double anchor,
                 int driven) {
  double *s = state + c->at;
  s[IS_MOTION] = most_of(fabs(expected - s[IS_EXPECTED]), SENSOR_MEMORY * s[IS_MOTION]);
  double change = fabs(value - s[IS_LAST]), innovation = value - expected;
  double jump = least_of(fabs(innovation), fabs(innovation - s[IS_INNOVATION]));
  double gate = c->gate + SENSOR_MOTION * s[IS_MOTION];
  int broke = !isfinite(value) != !isfinite(s[IS_LAST]) || change > gate;
  int believable = jump <= c->limit + SENSOR_MOTION * s[IS_MOTION];
  int fault = (int)s[IS_FAULT], restored = 0;
  s[IS_REPEATS] = change == 0 ? least_of(s[IS_REPEATS] + 1, SENSOR_REPEATS) : 0;
  s[IS_PULL] = change == 0 && driven && isfinite(innovation) ? s[IS_PULL] + innovation : 0;
  if (!isfinite(value)) {
    fault = BAD_MEASUREMENT;
  } else if ((value < c->low || value > c->high) && !(fabs(value - anchor) <= gate)) {
    fault = IMPOSSIBLE_MEASUREMENT;
  } else if (change == 0 && fault != NO_FAULT) {
    if (isnan(expected) && fault == IMPOSSIBLE_MEASUREMENT) fault = NO_FAULT;
  } else if (s[IS_REPEATS] == SENSOR_REPEATS &&
             fabs(s[IS_PULL]) > c->frozen + SENSOR_LEVELS * s[IS_RESOLUTION]) {
    fault = FROZEN_MEASUREMENT;
    s[IS_BREAKS] = SENSOR_RETURNED;
  } else if (!(jump > gate) || (s[IS_UNSOUND] > 0 && believable)) {
    fault = NO_FAULT;
  } else {
    restored = s[IS_UNSOUND] > 0 && !broke && (s[IS_BREAKS] != 1 || !driven);
    fault = restored ? NO_FAULT : WILD_MEASUREMENT;
  }
  if (fault == NO_FAULT) {
    int followed = isfinite(innovation) && !restored;
    if (change > 0 && change < s[IS_RESOLUTION]) s[IS_RESOLUTION] = change;
    if (followed && jump > s[IS_MOTION]) s[IS_MOTION] = jump;
    s[IS_INNOVATION] = followed ? innovation : 0;
  }
  s[IS_UNSOUND] = fault == NO_FAULT ? 0 : s[IS_UNSOUND] + 1;
  s[IS_BREAKS] = fault == NO_FAULT ? 0 : least_of(SENSOR_RETURNED, s[IS_BREAKS] + broke);
  s[IS_LAST] = value;
  s[IS_EXPECTED] = restored ? NAN : expected;
  s[IS_RESTORED] = restored;
  s[IS_FAULT] = fault;
  return fault;
}
