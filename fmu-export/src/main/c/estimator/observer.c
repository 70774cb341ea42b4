#include "observer.h"

#include <math.h>

static const double AT_START = 0.1;

void observer_read(Reader *in, Observer *o, DrivenModel *m, const Limits *limits) {
  filter_read(in, &o->filter, m);
  o->count = o->filter.sensors + m->inputs - m->commands;
  o->checks = reader_allocate(in, o->count, sizeof *o->checks);
  for (int k = 0; !in->failed && k < o->count; k++) sensor_read(in, o->checks + k);
  rest_read(in, &o->rest, m, limits);
  o->loose = reader_allocate(in, m->signals + m->commands, sizeof *o->loose);
  o->wanted = reader_scratch(in, m->signals);
}

void observer_reset(const Observer *o, double *state) {
  filter_reset(&o->filter, state);
  for (int k = 0; k < o->count; k++) sensor_reset(o->checks + k, state);
}

int observer_valid(const Observer *o, const double *state) {
  int valid = filter_valid(&o->filter, state);
  for (int k = 0; k < o->count; k++) valid = valid && sensor_valid(o->checks + k, state);
  return valid;
}

double observer_unsound(const Observer *o, const double *state) {
  double most = 0;
  for (int k = 0; k < o->count; k++) most = most_of(sensor_unsound(o->checks + k, state), most);
  return most;
}

static void set_loose(Observer *o, int signals, int commands) {
  const DrivenModel *m = o->filter.model;
  for (int v = 0; v < m->signals + m->commands; v++) o->loose[v] = v < m->signals ? signals : commands;
}

/* A plant that is not where its model starts is taken to be at rest. */
static void start_observer(Observer *o, double *state, const double *measured, const double *acting,
                           int known) {
  DisturbanceFilter *f = &o->filter;
  const DrivenModel *m = f->model;
  double *point = state + f->point;
  int moved = 0;
  filter_start(f, state, measured);
  for (int i = m->history; i < m->width; i++) {
    int input = (i - m->history) % m->inputs;
    point[i] = input < m->commands ? acting[input] : point[m->size + input];
  }
  set_loose(o, 1, !known);
  for (int k = 0; k < f->sensors; k++) {
    int signal = f->sensor[k].signal;
    if (signal < 0) continue;
    o->loose[signal] = 0;
    moved |= fabs(point[signal] - f->start[signal]) > AT_START * o->checks[k].gate;
  }
  if (!moved) return;
  clear_numbers(o->wanted, m->signals);
  for (int i = 0; i < REST_STEPS; i++) rest_step(&o->rest, point, o->wanted, o->loose);
  rest_motion(&o->rest, point, o->wanted);
  for (int s = 0; s < m->signals; s++) {
    double doubt = sqrt(f->initial[m->history + s]);
    state[f->disturbances + (size_t)s] = clamp(-o->wanted[s], -doubt, doubt);
  }
  filter_adopt(f, state);
}

/* Turns as much of the disturbances as it can into commands, and leaves the prediction as it is. */
static void explain_by_commands(Observer *o, double *state) {
  double *point = state + o->filter.point, *disturbances = state + o->filter.disturbances;
  int signals = o->filter.model->signals;
  rest_motion(&o->rest, point, o->wanted);
  for (int s = 0; s < signals; s++) o->wanted[s] += disturbances[s];
  set_loose(o, 0, 1);
  rest_step(&o->rest, point, o->wanted, o->loose);
  rest_motion(&o->rest, point, disturbances);
  for (int s = 0; s < signals; s++) disturbances[s] = o->wanted[s] - disturbances[s];
  filter_adopt(&o->filter, state);
}

int observer_measure(Observer *o, double *state, const double *measured, const double *anchors,
                     double *acting, int known) {
  DisturbanceFilter *f = &o->filter;
  const DrivenModel *m = f->model;
  double *point = state + f->point;
  int started = state[f->started] != 0, restart = !started, fault = NO_FAULT;
  for (int k = 0; k < f->sensors; k++) {
    int signal = f->sensor[k].signal;
    if (signal < 0) continue;
    double expected = started ? point[signal] : NAN, anchor = started ? expected : anchors[signal];
    fault = fault_or(fault, sensor_check(o->checks + k, state, measured[k], expected, anchor, known));
    restart |= sensor_restored(o->checks + k, state);
  }
  restart &= fault == NO_FAULT;
  for (int k = f->sensors; k < o->count; k++) {
    int own = sensor_check(o->checks + k, state, measured[k], NAN, NAN, 0);
    if (own == NO_FAULT) point[m->size + m->commands + k - f->sensors] = measured[k];
    fault = fault_or(fault, own);
  }
  if (restart) start_observer(o, state, measured, acting, known);
  if (state[f->started] == 0) return fault;
  for (int k = 0; k < f->sensors; k++) {
    if (f->sensor[k].signal >= 0 && sensor_unsound(o->checks + k, state) == 0) {
      filter_correct(f, state, k, measured[k]);
    }
  }
  if (!known) {
    explain_by_commands(o, state);
    copy_numbers(acting, point + m->history, m->commands);
  }
  return fault;
}
