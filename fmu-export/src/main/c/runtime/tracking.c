/* One sample of a set-point controller: estimate, plan, command. Mirrors TrackingController. */
#include "../estimator/disturbance.h"
#include "../law/predictive.h"
#include "../reference/setpoints.h"
#include "composition.h"

typedef struct {
  DrivenModel model;
  SetPoints reference;
  DisturbanceFilter estimator;
  PredictiveLaw law;
  Limits limits;
  double *targets;
  SolverStatus status; /* of the last sample */
} Tracking;

static void *tracking_read(Reader *in, Shape *shape) {
  Tracking *c = reader_allocate(in, 1, sizeof *c);
  if (!c) return NULL;
  DrivenModel *m = &c->model;
  driven_read(in, m);
  setpoints_read(in, &c->reference, m->signals);
  reader_claim(in, AT_COMMANDS + m->commands + c->reference.count);
  c->reference.at = reader_claim(in, 1);
  filter_read(in, &c->estimator, m);
  limits_read(in, &c->limits, m->commands);
  predictive_read(in, &c->law, m, &c->limits);
  c->targets = reader_scratch(in, m->signals);
  if (in->failed) return c;
  horizon_hold(&c->law.problem, c->law.problem.data.lower, c->reference.lower, m->signals);
  horizon_hold(&c->law.problem, c->law.problem.data.upper, c->reference.upper, m->signals);
  shape->settings = shape->references = (size_t)c->reference.count;
  shape->sensors = (size_t)(c->estimator.sensors + m->inputs - m->commands);
  shape->commands = (size_t)m->commands;
  shape->recovers = 1;
  return c;
}

/* Whatever is wrong, the law goes on from what it has. Without a plan the commands stay. */
static void hold_set_points(Tracking *c, double *state, const double *set_points, Reading reading) {
  const DrivenModel *m = &c->model;
  const Horizon *h = &c->law.problem;
  const double *point = state + c->estimator.point;
  double *command = state + AT_COMMANDS;
  int finite = setpoints_follow(&c->reference, state, set_points, point,
                                command + c->model.commands, c->targets);
  if (state[c->estimator.started] != 0) {
    horizon_hold(h, h->data.references, c->targets, m->signals);
    horizon_hold(h, h->data.disturbances, point + m->size + m->commands, m->inputs - m->commands);
    c->status = predictive_solve(&c->law, state, point, state + c->estimator.disturbances);
  }
  if (c->status != SOLVER_NO_PLAN) {
    limits_issue(&c->limits, command, predictive_commands(&c->law, state));
  } else {
    predictive_stop(&c->law, state);
  }
  state[AT_PHASE] = PHASE_HOLDING;
  if (c->status == SOLVER_NO_PLAN) report_fault(state, NO_PLAN);
  if (!finite) report_fault(state, BAD_SET_POINT);
  if (reading != READING_SOUND) {
    report_fault(state, reading == READING_WILD ? WILD_MEASUREMENT : BAD_MEASUREMENT);
  }
}

static void tracking_step(void *parts, double *state, const double *inputs, int enabled,
                          int delayed) {
  Tracking *c = parts;
  double *command = state + AT_COMMANDS;
  Reading reading = filter_measure(&c->estimator, state, inputs + c->reference.count);
  state[AT_PHASE] = PHASE_IDLE;
  state[AT_FAULT] = NO_FAULT;
  c->status = SOLVER_NO_PLAN;
  if (delayed) filter_predict(&c->estimator, state, command);
  if (enabled) {
    hold_set_points(c, state, inputs, reading);
  } else {
    setpoints_idle(&c->reference, state, state + c->estimator.point, command + c->model.commands);
    predictive_stop(&c->law, state);
    limits_rest(&c->limits, command, 0);
  }
  if (!delayed) filter_predict(&c->estimator, state, command);
}

static void tracking_reset(const void *parts, double *state) {
  const Tracking *c = parts;
  double *command = state + AT_COMMANDS;
  limits_neutral(&c->limits, command);
  filter_reset(&c->estimator, state);
  setpoints_place(&c->reference, state + c->estimator.point, command + c->model.commands);
}

static int tracking_valid(const void *parts, const double *state) {
  const Tracking *c = parts;
  return setpoints_valid(&c->reference, state) && filter_valid(&c->estimator, state);
}

static int tracking_status(const void *parts) { return (int)((const Tracking *)parts)->status; }

const Composition *tracking_composition(void) {
  static const Composition composition = {tracking_read, tracking_reset, tracking_valid,
                                          tracking_step, tracking_status};
  return &composition;
}
