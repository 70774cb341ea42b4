/* One sample of a transition's controller: observe, supervise, command. Mirrors TransitionController. */
#include <math.h>
#include <string.h>

#include "../estimator/offset.h"
#include "../estimator/state.h"
#include "../law/feedback.h"
#include "../supervisor/actuators.h"
#include "../supervisor/watch.h"
#include "composition.h"

typedef struct {
  PlantModel model;
  Trajectory trajectory;
  StateEstimator estimator;
  OffsetEstimator offset;
  Feedback law;
  Watch supervisor;
  Limits limits;
  double *wanted;
} Transition;

static void *transition_read(Reader *in, Shape *shape) {
  Transition *c = reader_allocate(in, 1, sizeof *c);
  if (!c) return NULL;
  plant_read(in, &c->model);
  int signals = c->model.map.signals, commands = c->model.commands;
  reader_claim(in, AT_COMMANDS + commands + signals);
  trajectory_read(in, &c->trajectory, signals, c->model.size / signals);
  estimator_read(in, &c->estimator, &c->model);
  in->failed |= c->estimator.sensors != c->trajectory.sensors;
  offset_read(in, &c->offset, signals, c->estimator.sensors, commands);
  feedback_read(in, &c->law, &c->trajectory, commands, c->model.size);
  watch_read(in, &c->supervisor, signals);
  limits_read(in, &c->limits, commands);
  c->wanted = reader_scratch(in, commands);
  shape->settings = 1;
  shape->sensors = (size_t)c->estimator.sensors;
  shape->commands = (size_t)commands;
  shape->references = (size_t)signals;
  return c;
}

static void show_reference(const Transition *c, double *state, int row) {
  const Trajectory *t = &c->trajectory;
  memcpy(state + AT_COMMANDS + c->model.commands, track_row(trajectory_track(t, state), row),
         (size_t)c->model.map.signals * sizeof(double));
}

static void supervise(const Transition *c, double *state, const double *measured) {
  const double *estimate = state + c->estimator.at;
  if (!watch_knows(&c->supervisor, estimate)) {
    report_fault(state, UNKNOWN_REGION);
    return;
  }
  double deviation = trajectory_squared_deviation(&c->trajectory, state, estimate);
  if (state[AT_PHASE] == PHASE_SYNCHRONISING) {
    if (watch_misses_entry(&c->supervisor, state, deviation)) {
      trajectory_unlock(&c->trajectory, state);
    } else if (watch_waits_in_vain(&c->supervisor, state)) {
      report_fault(state, OFF_THE_ORBIT);
    }
  } else if (watch_loses(&c->supervisor, state,
                         deviation + estimator_squared_residual(&c->estimator, state, measured))) {
    report_fault(state, TRACKING_LOST);
  }
}

static void observe(Transition *c, double *state, const double *measured) {
  const Trajectory *t = &c->trajectory;
  double *estimate = state + c->estimator.at;
  if (state[AT_PHASE] == PHASE_IDLE) watch_start(&c->supervisor, state);
  int sound = 1;
  for (int k = 0; k < c->estimator.sensors; k++) sound = sound && isfinite(measured[k]);
  int copes = watch_copes(&c->supervisor, state, sound);
  if (!sound) {
    if (!copes || !trajectory_locked(t, state)) report_fault(state, BAD_MEASUREMENT);
    return;
  }
  if (!trajectory_locked(t, state)) {
    state[AT_PHASE] = PHASE_SYNCHRONISING;
    double lead = trajectory_watch(t, state, measured);
    show_reference(c, state, trajectory_row(t, state) + 1);
    if (!trajectory_locked(t, state)) return;
    trajectory_history(t, state, lead, estimate, c->model.size);
    estimator_start(&c->estimator, state);
    offset_start(&c->offset, state);
    feedback_start(&c->law, state, lead);
  }
  estimator_measure(&c->estimator, state, measured);
  trajectory_slip(t, state, estimate);
  if (feedback_is_full(&c->law, state)) {
    const double *reference = track_row(trajectory_track(t, state), trajectory_row(t, state));
    offset_measure(&c->offset, state, reference, estimate, measured);
  }
  supervise(c, state, measured);
}

static void follow(Transition *c, double *state, int delayed, double gain) {
  const Track *track = trajectory_track(&c->trajectory, state);
  int now = trajectory_row(&c->trajectory, state), row = delayed ? track_next(track, now) : now;
  double *command = state + AT_COMMANDS;
  if (delayed) estimator_predict(&c->estimator, state, command, 1);
  if (!feedback_demand(&c->law, state, track, row, state + c->estimator.at, gain, c->wanted)) {
    report_fault(state, BAD_COMMAND);
    return;
  }
  offset_cancel(&c->offset, state, c->wanted);
  limits_issue(&c->limits, command, c->wanted);
  offset_issued(&c->offset, state, c->wanted, command);
  if (!delayed) estimator_predict(&c->estimator, state, command, 0);
  if (row >= track->switch_row) {
    state[AT_PHASE] = row >= track->hold_row ? PHASE_HOLDING : PHASE_TRANSITION;
  }
  trajectory_advance(&c->trajectory, state);
  show_reference(c, state, trajectory_row(&c->trajectory, state));
}

static int following(const Transition *c, const double *state) {
  return trajectory_locked(&c->trajectory, state) && state[AT_PHASE] != PHASE_FAULT;
}

static void transition_step(void *parts, double *state, const double *inputs, Timing timing) {
  int enabled = timing.enabled, delayed = timing.delayed;
  Transition *c = parts;
  if (!enabled) {
    state[AT_PHASE] = PHASE_IDLE;
    state[AT_FAULT] = NO_FAULT;
    trajectory_unlock(&c->trajectory, state);
  } else if (state[AT_PHASE] != PHASE_FAULT) {
    observe(c, state, inputs + 1);
  }
  if (following(c, state)) follow(c, state, delayed, inputs[0]);
  if (!following(c, state)) {
    limits_rest(&c->limits, state + AT_COMMANDS, state[AT_PHASE] == PHASE_FAULT);
  }
}

static void transition_reset(const void *parts, double *state) {
  const Transition *c = parts;
  limits_neutral(&c->limits, state + AT_COMMANDS);
  trajectory_reset(&c->trajectory, state);
  show_reference(c, state, trajectory_row(&c->trajectory, state));
}

static int transition_valid(const void *parts, const double *state) {
  const Transition *c = parts;
  return feedback_valid(&c->law, state) && trajectory_valid(&c->trajectory, state);
}

const Composition *transition_composition(void) {
  static const Composition composition = {transition_read, transition_reset, transition_valid,
                                transition_step, NULL};
  return &composition;
}
