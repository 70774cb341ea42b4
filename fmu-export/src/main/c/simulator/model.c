/* A twin as a model on the FMI layer: it takes its inputs at each sample, however the host steps. */
#include "../fmi/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../fmi/resource.h"
#include "freerun.h"

/* Value references, as in TwinFmu: then the inputs, the signals, the signals' start values, and
   outsideData. */
enum { REF_SETTLED_START, FIRST_INPUT };

/* The private state. The twin's state is that of the instant after the last sample taken. Under model
   exchange, the inputs that are held for the next sample follow it. */
enum { AT_ORIGIN, AT_SAMPLES, AT_STARTED, AT_OUTSIDE, AT_HOLDING, AT_TWIN };

/* How far a host's clock may miss a sample instant, in sample times. */
static const double SLACK = 1e-4;

static const double MAX_SAMPLES_IN_STEP = 1e8;

struct Model {
  Reader reader; /* owns all memory */
  FreeRun run;
  double step;
};

static double *private_state(const Instance *instance) {
  return instance->values + instance->variables.count;
}

static double *outputs(const Instance *instance) {
  return instance->values + FIRST_INPUT + instance->model->run.inputs;
}

static const char *load_twin(Model *model, const char *location, size_t variables) {
  size_t size = 0;
  unsigned char *bytes = resource_read(location, "twin.bin", &size);
  const char *problem =
      bytes ? reader_load(&model->reader, bytes, size) : "it is missing or unreadable";
  free(bytes);
  if (problem) return problem;
  model->step = reader_clock(&model->reader);
  freerun_read(&model->reader, &model->run);
  int fits = variables == (size_t)(FIRST_INPUT + model->run.inputs + 2 * model->run.signals + 1);
  problem = reader_problem(&model->reader);
  return problem || fits ? problem : "it belongs to another twin";
}

int model_open(Instance *instance, const char *resourceLocation, size_t *privateSize) {
  Model *model = instance->model = calloc(1, sizeof *model);
  const char *problem = model ? load_twin(model, resourceLocation, instance->variables.count)
                              : "there is not enough memory for it";
  if (problem) {
    instance_log(instance, "cannot use twin.bin in %s: %s", resourceLocation, problem);
    return 0;
  }
  *privateSize = (size_t)(AT_TWIN + model->run.size + model->run.inputs);
  return 1;
}

void model_close(Model *model) {
  if (model) reader_free(&model->reader);
  free(model);
}

static void show_signals(Instance *instance) {
  copy_numbers(outputs(instance), private_state(instance) + AT_TWIN, instance->model->run.signals);
  instance->values[instance->variables.count - 1] = private_state(instance)[AT_OUTSIDE] != 0;
}

void model_initialize(Instance *instance) {
  FreeRun *run = &instance->model->run;
  double *state = private_state(instance);
  const double *inputs = instance->values + FIRST_INPUT;
  int settled = instance->values[REF_SETTLED_START] != 0;
  state[AT_ORIGIN] = instance->time;
  state[AT_SAMPLES] = state[AT_OUTSIDE] = state[AT_HOLDING] = 0;
  state[AT_STARTED] = !settled || freerun_settle(run, state + AT_TWIN, inputs);
  if (!settled || state[AT_STARTED] == 0) {
    freerun_rest(run, state + AT_TWIN, outputs(instance) + run->signals, inputs);
  }
  show_signals(instance);
}

fmi2Status model_start(Instance *instance) {
  if (private_state(instance)[AT_STARTED] == 0) {
    return instance_fail(instance, "the twin diverges under the first inputs, so it has no settled "
                                   "motion to start from. Change them, or set settledStart to false");
  }
  return fmi2OK;
}

int model_takes_parameters(const Instance *instance) {
  return private_state(instance)[AT_SAMPLES] == 0 && private_state(instance)[AT_HOLDING] == 0;
}

static double next_instant(const Instance *instance) {
  const double *state = private_state(instance);
  return state[AT_ORIGIN] + state[AT_SAMPLES] * instance->model->step;
}

/* Some hosts give the first inputs only after initialisation, so the start is found once more. */
static fmi2Status start_again(Instance *instance) {
  if (private_state(instance)[AT_SAMPLES] != 0) return fmi2OK;
  model_initialize(instance);
  return model_start(instance);
}

static fmi2Status take_sample(Instance *instance, const double *inputs) {
  double *state = private_state(instance), instant = next_instant(instance);
  state[AT_SAMPLES]++;
  if (!freerun_step(&instance->model->run, state + AT_TWIN, inputs)) {
    return instance_fail(instance, "the twin diverges after %.9g s", instant);
  }
  int outside = freerun_outside(&instance->model->run, state + AT_TWIN, inputs);
  if (outside && state[AT_OUTSIDE] == 0) {
    instance_notify(instance, "after %.9g s the twin has left its data, and its outputs are guesses",
                    instant);
  }
  state[AT_OUTSIDE] = outside;
  return fmi2OK;
}

fmi2Status model_step(Instance *instance, double step) {
  double end = instance->time + step, slack = SLACK * instance->model->step;
  if (!((end - next_instant(instance)) / instance->model->step <= MAX_SAMPLES_IN_STEP)) {
    return instance_fail(instance, "a step of %.9g s spans too many samples", step);
  }
  for (double taken = 0; taken <= MAX_SAMPLES_IN_STEP && next_instant(instance) <= end + slack;
       taken++) {
    show_signals(instance);
    if (next_instant(instance) >= end - slack) break;
    if (start_again(instance) != fmi2OK ||
        take_sample(instance, instance->values + FIRST_INPUT) != fmi2OK) {
      return fmi2Error;
    }
  }
  return fmi2OK;
}

static double *held_inputs(const Instance *instance) {
  return private_state(instance) + AT_TWIN + instance->model->run.size;
}

/* How far the host is past the instant of the next sample to take, in sample times. */
static double lateness(const Instance *instance) {
  return (instance->time - next_instant(instance)) / instance->model->step;
}

/* Any iteration of an event may bring an instant's inputs, so the last ones there are held. */
static fmi2Status hold_inputs(Instance *instance) {
  double *state = private_state(instance), *held = held_inputs(instance);
  const double *inputs = instance->values + FIRST_INPUT;
  size_t bytes = (size_t)instance->model->run.inputs * sizeof *held;
  if (fabs(lateness(instance)) > SLACK) return fmi2OK;
  if (state[AT_HOLDING] != 0 && memcmp(held, inputs, bytes) == 0) return fmi2OK;
  if (start_again(instance) != fmi2OK) return fmi2Error;
  memcpy(held, inputs, bytes);
  state[AT_HOLDING] = 1;
  return fmi2OK;
}

/* The twin steps over a sample only at its end, when its inputs can no longer change. */
fmi2Status model_event(Instance *instance, fmi2EventInfo *info) {
  double *state = private_state(instance), step = instance->model->step;
  if (lateness(instance) > state[AT_HOLDING] + SLACK) {
    return instance_fail(instance, "the host is at %.9g s and has missed the time event at %.9g s",
                         instance->time, next_instant(instance) + state[AT_HOLDING] * step);
  }
  if (lateness(instance) >= 1 - SLACK) {
    if (take_sample(instance, held_inputs(instance)) != fmi2OK) return fmi2Error;
    state[AT_HOLDING] = 0;
    show_signals(instance);
  }
  if (hold_inputs(instance) != fmi2OK) return fmi2Error;
  info->nextEventTimeDefined = 1;
  info->nextEventTime = state[AT_ORIGIN] + (state[AT_SAMPLES] + state[AT_HOLDING]) * step;
  return fmi2OK;
}

void model_end_event(Instance *instance) { hold_inputs(instance); }

void model_derivatives(Instance *instance) { (void)instance; }

int model_accepts(const Instance *instance, const double *values) {
  const double *state = values + instance->variables.count;
  return isfinite(state[AT_ORIGIN]) && isfinite(state[AT_SAMPLES]) && state[AT_SAMPLES] >= 0;
}
