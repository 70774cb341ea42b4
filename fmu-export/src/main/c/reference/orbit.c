#include "orbit.h"

#include <math.h>

#include "trajectory.h"

/* The state. The rows follow the weights. */
enum { ORBIT_REACH, ORBIT_FOUND, ORBIT_WEIGHTS };

void orbit_open(Reader *in, Orbit *o, const LiveTables *tables) {
  o->tables = tables;
  o->signals = tables->signals;
  o->rows = tables->orbit;
  o->at = reader_claim(in, ORBIT_WEIGHTS + (1 + o->rows) * o->signals);
}

int orbit_valid(const Orbit *o, const double *state) {
  return whole_within(state[o->at + ORBIT_FOUND], 0, o->rows - 1);
}

double *orbit_row(const Orbit *o, double *state, int row) {
  return state + o->at + ORBIT_WEIGHTS + (1 + (row < o->rows ? row : o->rows - 1)) * o->signals;
}

static double weighted_gap(int signals, const double *weight, const double *a, const double *b) {
  double sum = 0;
  for (int s = 0; s < signals; s++) sum += weight[s] * (a[s] - b[s]) * (a[s] - b[s]);
  return sum;
}

static double gap_from_curve(int signals, const double *weight, const double *sample,
                             const double *here) {
  const double *before = here - signals, *after = here + signals;
  double along = 0, speed = 0, sum = 0;
  for (int s = 0; s < signals; s++) {
    double tangent = 0.5 * (after[s] - before[s]);
    along += weight[s] * tangent * (sample[s] - here[s]);
    speed += weight[s] * tangent * tangent;
  }
  double lead = lead_of(along, speed, 1);
  for (int s = 0; s < signals; s++) {
    double tangent = 0.5 * (after[s] - before[s]), bend = after[s] - here[s] - tangent;
    double error = sample[s] - (here[s] + lead * (tangent + lead * bend));
    sum += weight[s] * error * error;
  }
  return sum;
}

void orbit_complete(Orbit *o, double *state) {
  int n = o->signals;
  double *own = state + o->at, *weight = own + ORBIT_WEIGHTS, reach = 0;
  const double *first = weight + n;
  for (int s = 0; s < n; s++) {
    double sum = 0, squares = 0, unit = o->tables->signal[s].unit;
    for (int row = 0; row < o->rows; row++) {
      double value = first[row * n + s] - first[s];
      sum += value;
      squares += value * value;
    }
    weight[s] = 1 / most_of(squares / o->rows - sum / o->rows * (sum / o->rows), unit * unit);
  }
  for (int row = 1; row < o->rows; row++) {
    reach = most_of(reach, weighted_gap(n, weight, first + (row - 1) * n, first + row * n));
  }
  own[ORBIT_REACH] = reach;
  own[ORBIT_FOUND] = 0;
  o->visited = 2 * o->rows;
}

int orbit_found(const Orbit *o, const double *state) { return (int)state[o->at + ORBIT_FOUND]; }

int orbit_cost(const Orbit *o) { return 3 * o->signals * o->visited; }

double orbit_squared_distance(Orbit *o, double *state, const double *sample, int since,
                              double enough) {
  int n = o->signals, found = orbit_found(o, state), row = found + since - 1, visited = 0;
  double *own = state + o->at, best = INFINITY;
  const double *weight = own + ORBIT_WEIGHTS, *first = weight + n;
  for (; visited < o->rows && best > enough; visited++, row++) {
    if (row < 1 || row > o->rows - 2) row = 1;
    double distance = weighted_gap(n, weight, sample, first + row * n);
    if (distance < own[ORBIT_REACH]) distance = gap_from_curve(n, weight, sample, first + row * n);
    if (distance < best) {
      best = distance;
      found = row;
    }
  }
  own[ORBIT_FOUND] = found;
  o->visited = visited;
  return best;
}

double orbit_squared_gap(Orbit *o, double *state, const double *sample, int following) {
  int n = o->signals, row = 0;
  double *own = state + o->at, best = INFINITY;
  const double *weight = own + ORBIT_WEIGHTS, *first = weight + n;
  for (; row < o->rows - following; row++) {
    double distance = weighted_gap(n, weight, sample, first + row * n);
    if (distance < best) {
      best = distance;
      own[ORBIT_FOUND] = row;
    }
  }
  o->visited = row;
  return best;
}
