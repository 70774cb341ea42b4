/* One sample of a set-point controller: estimate, plan, command. Mirrors TrackingController. */
#include <math.h>

#include "../estimator/observer.h"
#include "../law/forecast.h"
#include "../law/predictive.h"
#include "../law/switching.h"
#include "../reference/setpoints.h"
#include "composition.h"

static const double MOST_DETUNING = 100;

typedef struct {
  DrivenModel model;
  SetPoints reference;
  Forecast forecast;
  Switching switching;
  Observer observer;
  PredictiveLaw law;
  Limits designed, limits;
  int told;
  double timeout;
  double *targets, *anchors, *point, *wanted; /* scratch */
  size_t references, estimates, earlier, acting, in_control; /* places in the state */
  SolverStatus status; /* of the last sample */
} Tracking;

static void *tracking_read(Reader *in, Shape *shape) {
  Tracking *c = reader_allocate(in, 1, sizeof *c);
  if (!c) return NULL;
  DrivenModel *m = &c->model;
  driven_read(in, m);
  setpoints_read(in, &c->reference, m->signals);
  reader_claim(in, AT_COMMANDS + m->commands);
  c->references = reader_claim(in, c->reference.count);
  reader_open(in, TAG_SERVICE);
  c->told = reader_whole(in, 0, 1);
  c->timeout = reader_number(in);
  int estimates = reader_whole(in, m->signals, 128);
  c->estimates = reader_claim(in, estimates);
  c->reference.at = reader_claim(in, 1);
  c->earlier = reader_claim(in, m->commands);
  c->acting = reader_claim(in, m->commands);
  c->in_control = reader_claim(in, 1);
  observer_read(in, &c->observer, m, &c->designed);
  limits_read(in, &c->designed, m->commands);
  c->limits.commands = m->commands;
  c->limits.limit = reader_allocate(in, m->commands, sizeof *c->limits.limit);
  predictive_read(in, &c->law, m, &c->limits);
  forecast_read(in, &c->forecast, m, c->reference.count);
  switching_read(in, &c->switching, m->commands);
  c->wanted = reader_scratch(in, m->commands);
  c->targets = reader_scratch(in, m->signals);
  c->anchors = reader_scratch(in, m->signals);
  c->point = reader_scratch(in, m->width);
  if (in->failed) return c;
  int unused = 0;
  for (int k = 0; k < c->observer.filter.sensors; k++) unused += c->observer.filter.sensor[k].signal < 0;
  in->failed |= estimates != m->signals + unused;
  for (int s = 0; s < m->signals; s++) c->anchors[s] = NAN;
  horizon_hold(&c->law.problem, c->law.problem.data.lower, c->reference.lower, m->signals);
  horizon_hold(&c->law.problem, c->law.problem.data.upper, c->reference.upper, m->signals);
  shape->settings = shape->references = (size_t)c->reference.count;
  shape->sensors = (size_t)c->observer.count;
  shape->commands = (size_t)m->commands;
  shape->estimates = (size_t)estimates;
  /* With a preview, the constant previewStep comes last. */
  shape->extras = (size_t)((2 + c->told) * m->commands + 1 + forecast_inputs(&c->forecast) +
                           (c->forecast.count > 0));
  shape->applied = (size_t)(c->told * m->commands);
  shape->recovers = 1;
  return c;
}

/* Without a plan the commands stay. */
static int hold_set_points(Tracking *c, double *state, const double *set_points, double detune,
                           const double *outlook, int delayed) {
  const DrivenModel *m = &c->model;
  Horizon *h = &c->law.problem;
  int fault = setpoints_follow(&c->reference, state, set_points, detune, c->point,
                               state + c->references, c->targets);
  horizon_detune(h, detune);
  horizon_hold(h, h->data.references, c->targets, m->signals);
  horizon_hold(h, h->data.disturbances, c->point + m->size + m->commands, m->inputs - m->commands);
  fault = fault_or(fault, forecast_fill(&c->forecast, state, set_points, outlook, delayed != 0,
                                        c->point, state + c->references, h));
  copy_numbers(h->data.pinned, state + c->switching.bound, m->commands);
  c->status = predictive_solve(&c->law, state, c->point, state + c->observer.filter.disturbances);
  if (c->status == SOLVER_NO_PLAN) return NO_PLAN;
  for (int j = 0; j < m->commands; j++) {
    c->wanted[j] = switching_wanted(&c->switching, j, predictive_commands(&c->law, state), h->steps,
                                    m->width);
  }
  limits_issue(&c->limits, state + AT_COMMANDS, c->wanted);
  return fault;
}

/* Unless something else has had the plant, the controller goes on from its own last command.
   `applied` is NULL if it is not told. */
static void follow_plant(Tracking *c, double *state, const double *applied, Timing timing) {
  double *command = state + AT_COMMANDS, *earlier = state + c->earlier, *acting = state + c->acting;
  for (int j = 0; j < c->model.commands; j++) {
    int overridden = applied ? !timing.delayed || !timing.at_event || acting[j] != earlier[j]
                             : state[c->in_control] == 0;
    earlier[j] = command[j];
    acting[j] = !overridden ? command[j] : applied ? applied[j] : acting[j];
    if (timing.enabled || applied) {
      command[j] = clamp(acting[j], c->designed.limit[j].min, c->designed.limit[j].max);
    }
  }
}

static void show_estimates(const Tracking *c, double *state, const double *measured) {
  double *estimates = state + c->estimates;
  copy_numbers(estimates, c->point, c->model.signals);
  for (int k = 0, at = c->model.signals; k < c->observer.filter.sensors; k++) {
    if (c->observer.filter.sensor[k].signal >= 0) continue;
    if (isfinite(measured[k])) estimates[at] = measured[k];
    at++;
  }
}

static void tracking_step(void *parts, double *state, const double *inputs, Timing timing) {
  Tracking *c = parts;
  DisturbanceFilter *filter = &c->observer.filter;
  int commands = c->model.commands, fresh = state[filter->started] == 0, fault = NO_FAULT;
  const double *measured = inputs + c->reference.count, *extras = measured + c->observer.count;
  const double *applied = c->told ? extras : NULL, *lower = extras + c->told * commands;
  double *command = state + AT_COMMANDS, *acting = state + c->acting, detune = lower[2 * commands];
  int settings_sound = limits_narrow(&c->designed, lower, lower + commands, &c->limits) && !isnan(detune);
  for (int j = 0; applied && j < commands; j++) applied = isfinite(applied[j]) ? applied : NULL;
  if (applied && (!timing.delayed || timing.at_event || fresh)) copy_numbers(acting, applied, commands);
  filter_predict(filter, state, acting);
  for (int i = 0; i < c->reference.count; i++) c->anchors[c->reference.tracked[i].signal] = inputs[i];
  int reading = observer_measure(&c->observer, state, measured, c->anchors, acting,
                                 applied || state[c->in_control] != 0);
  int started = state[filter->started] != 0;
  follow_plant(c, state, applied, timing);
  if (timing.delayed) {
    filter_ahead(filter, state, acting, c->point);
  } else {
    copy_numbers(c->point, state + filter->point, c->model.width);
  }
  state[c->in_control] = timing.enabled && (state[c->in_control] != 0 || started);
  c->status = SOLVER_NO_PLAN;
  int timed_out = observer_unsound(&c->observer, state) > c->timeout;
  if (fresh || !timing.enabled || timed_out) {
    setpoints_idle(&c->reference, state, c->point, state + c->references, timing.enabled && !timed_out);
    predictive_stop(&c->law, state);
    forecast_forget(&c->forecast, state);
  }
  if (timing.enabled) {
    fault = fault_or(reading, c->told && !applied ? BAD_MEASUREMENT : NO_FAULT);
    if (started && !timed_out) {
      detune = detune > 1 ? least_of(detune, MOST_DETUNING) : 1;
      const double *outlook = lower + 2 * commands + 1;
      fault = fault_or(fault, hold_set_points(c, state, inputs, detune, outlook, timing.delayed));
    }
    fault = fault_or(fault, settings_sound ? NO_FAULT : BAD_SETTING);
  }
  if (timing.enabled ? timed_out : !applied) limits_rest(&c->designed, command, timing.enabled);
  switching_settle(&c->switching, state, command, state + c->earlier, &c->limits);
  state[AT_FAULT] = fault;
  state[AT_PHASE] = !timing.enabled ? PHASE_IDLE : fault == NO_FAULT ? PHASE_HOLDING : PHASE_FAULT;
  if (!timing.delayed) {
    if (timing.enabled) copy_numbers(acting, command, commands);
    filter_ahead(filter, state, acting, c->point);
  }
  show_estimates(c, state, measured);
}

static void tracking_reset(const void *parts, double *state) {
  const Tracking *c = parts;
  const double *point = state + c->observer.filter.point;
  limits_neutral(&c->designed, state + AT_COMMANDS);
  limits_neutral(&c->designed, state + c->earlier);
  limits_neutral(&c->designed, state + c->acting);
  observer_reset(&c->observer, state);
  forecast_forget(&c->forecast, state);
  setpoints_idle(&c->reference, state, point, state + c->references, 0);
  copy_numbers(state + c->estimates, point, c->model.signals);
}

static int tracking_valid(const void *parts, const double *state) {
  const Tracking *c = parts;
  return setpoints_valid(&c->reference, state) && observer_valid(&c->observer, state);
}

static int tracking_status(const void *parts) { return (int)((const Tracking *)parts)->status; }

const Composition *tracking_composition(void) {
  static const Composition composition = {tracking_read, tracking_reset, tracking_valid,
                                          tracking_step, tracking_status};
  return &composition;
}
