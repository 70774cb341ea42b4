/* One sample of a transition's controller: observe, supervise, command. Mirrors TransitionController. */
#include <math.h>

#include "../estimator/offset.h"
#include "../estimator/state.h"
#include "../law/livecommands.h"
#include "../reference/live.h"
#include "../supervisor/actuators.h"
#include "../supervisor/watch.h"
#include "composition.h"

/* The inputs before the measurements. Only a goal with a range has the request. */
enum { INPUT_GAIN, INPUT_REQUEST };

typedef struct {
  PlantModel model;
  Trajectory trajectory;
  StateEstimator estimator;
  OffsetEstimator offset;
  Feedback law;
  Watch supervisor;
  Limits limits;
  int is_live;
  LiveReference live;
  LiveCommands live_commands;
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
  c->is_live = reader_has(in, TAG_LIVE_REFERENCE);
  if (c->is_live) {
    live_read(in, &c->live, &c->model);
    livecommands_read(in, &c->live_commands, &c->model, &c->live.ahead);
  }
  c->wanted = reader_scratch(in, commands);
  shape->settings = c->is_live ? 2 : 1;
  shape->sensors = (size_t)c->estimator.sensors;
  shape->commands = (size_t)commands;
  shape->references = (size_t)signals;
  return c;
}

static double *shown_reference(const Transition *c, double *state) {
  return state + AT_COMMANDS + c->model.commands;
}

static void show_reference(const Transition *c, double *state, int row) {
  const double *sample = track_row(trajectory_track(&c->trajectory, state), row);
  copy_numbers(shown_reference(c, state), sample, c->model.map.signals);
}

static void show_live(const Transition *c, double *state) {
  copy_numbers(shown_reference(c, state), lookahead_row(&c->live.ahead, state, 0),
               c->model.map.signals);
}

static void supervise(const Transition *c, double *state, const double *measured) {
  const double *estimate = state + c->estimator.at;
  if (!watch_knows(&c->supervisor, estimate)) {
    report_fault(state, UNKNOWN_REGION);
    return;
  }
  double deviation =
      c->is_live ? trajectory_squared_distance(&c->trajectory, estimate, shown_reference(c, state))
                 : trajectory_squared_deviation(&c->trajectory, state, estimate);
  if (c->is_live ? live_is_entering(&c->live, state) : state[AT_PHASE] == PHASE_SYNCHRONISING) {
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
    if (c->is_live) {
      live_start(&c->live, state, estimate);
      livecommands_start(&c->live_commands, state);
      show_live(c, state);
    }
  }
  estimator_measure(&c->estimator, state, measured);
  trajectory_slip(t, state, estimate);
  if (feedback_is_full(&c->law, state)) {
    const double *reference = track_row(trajectory_track(t, state), trajectory_row(t, state));
    offset_measure(&c->offset, state, reference, estimate, measured);
  }
  supervise(c, state, measured);
}

static int issue_commands(Transition *c, double *state, LawRow row, int delayed, double gain) {
  double *command = state + AT_COMMANDS;
  if (delayed) estimator_predict(&c->estimator, state, command, 1);
  if (!feedback_demand(&c->law, state, row, state + c->estimator.at, gain, c->wanted)) {
    report_fault(state, BAD_COMMAND);
    return 0;
  }
  offset_cancel(&c->offset, state, c->wanted);
  limits_issue(&c->limits, command, c->wanted);
  offset_issued(&c->offset, state, c->wanted, command);
  if (!delayed) estimator_predict(&c->estimator, state, command, 0);
  return 1;
}

static void follow_live(Transition *c, double *state, int delayed, const double *inputs) {
  int row = delayed ? 1 : 0;
  if (!live_plan(&c->live, state, inputs[INPUT_REQUEST])) {
    report_fault(state, NO_PLAN);
  } else if (issue_commands(c, state, livecommands_at(&c->live_commands, state, row), delayed,
                            inputs[INPUT_GAIN])) {
    int switched = live_is_moving(&c->live, state, row) ? PHASE_TRANSITION : PHASE_HOLDING;
    state[AT_PHASE] = live_is_choosing(&c->live, state, row) ? PHASE_SYNCHRONISING : switched;
    live_advance(&c->live, state);
    show_live(c, state);
  }
}

static void follow(Transition *c, double *state, int delayed, const double *inputs) {
  feedback_grow(&c->law, state);
  if (c->is_live) {
    follow_live(c, state, delayed, inputs);
    return;
  }
  const Track *track = trajectory_track(&c->trajectory, state);
  int now = trajectory_row(&c->trajectory, state), row = delayed ? track_next(track, now) : now;
  if (!issue_commands(c, state, feedback_at(&c->law, state, track, row), delayed,
                      inputs[INPUT_GAIN]))
    return;
  if (row >= track->switch_row) {
    state[AT_PHASE] = row >= track->hold_row ? PHASE_HOLDING : PHASE_TRANSITION;
  }
  trajectory_advance(&c->trajectory, state);
  show_reference(c, state, trajectory_row(&c->trajectory, state));
}

/* Unlike the other faults, a refused request does not stop the control, and ends with its cause. */
static void clear_refusal(double *state) {
  int fault = (int)state[AT_FAULT];
  if (fault == BAD_SET_POINT || fault == SET_POINT_OUT_OF_RANGE || fault == UNTRUSTED_REGIME ||
      fault == COLLAPSING_REGIME) {
    state[AT_PHASE] = PHASE_SYNCHRONISING;
    state[AT_FAULT] = NO_FAULT;
  }
}

static int following(const Transition *c, const double *state) {
  return trajectory_locked(&c->trajectory, state) && state[AT_PHASE] != PHASE_FAULT;
}

static void transition_step(void *parts, double *state, const double *inputs, Timing timing) {
  int enabled = timing.enabled, delayed = timing.delayed;
  Transition *c = parts;
  clear_refusal(state);
  if (!enabled) {
    state[AT_PHASE] = PHASE_IDLE;
    state[AT_FAULT] = NO_FAULT;
    trajectory_unlock(&c->trajectory, state);
  } else if (state[AT_PHASE] != PHASE_FAULT) {
    observe(c, state, inputs + INPUT_REQUEST + c->is_live);
  }
  if (following(c, state)) follow(c, state, delayed, inputs);
  if (!following(c, state)) {
    limits_rest(&c->limits, state + AT_COMMANDS, state[AT_PHASE] == PHASE_FAULT);
  }
  if (c->is_live && enabled && state[AT_PHASE] != PHASE_FAULT) {
    int refusal = live_refusal(&c->live, state, inputs[INPUT_REQUEST]);
    if (refusal != NO_FAULT) report_fault(state, refusal);
  }
}

static void transition_reset(const void *parts, double *state) {
  const Transition *c = parts;
  limits_neutral(&c->limits, state + AT_COMMANDS);
  trajectory_reset(&c->trajectory, state);
  if (c->is_live) live_reset(&c->live, state);
  show_reference(c, state, trajectory_row(&c->trajectory, state));
}

static int transition_valid(const void *parts, const double *state) {
  const Transition *c = parts;
  return feedback_valid(&c->law, state) && trajectory_valid(&c->trajectory, state) &&
         (!c->is_live ||
          (live_valid(&c->live, state) && livecommands_valid(&c->live_commands, state)));
}

const Composition *transition_composition(void) {
  static const Composition composition = {transition_read, transition_reset, transition_valid,
                                          transition_step, NULL};
  return &composition;
}
