/* A twin as a model on the FMI layer: it takes its inputs at each sample, however the host steps. */
#include "../fmi/model.h"

#include <math.h>
#include <stdlib.h>

#include "../fmi/resource.h"
#include "freerun.h"

/* Value references, as in TwinFmu: then the inputs, the signals, the signals' start values, and
   outsideData. */
enum { REF_SETTLED_START, FIRST_INPUT };

/* The private state. The twin's state is that of the instant after the last sample taken. */
enum { AT_ORIGIN, AT_SAMPLES, AT_STARTED, AT_OUTSIDE, AT_TWIN };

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
  *privateSize = (size_t)(AT_TWIN + model->run.size);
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
  state[AT_SAMPLES] = state[AT_OUTSIDE] = 0;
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
  return private_state(instance)[AT_SAMPLES] == 0;
}

static double next_instant(const Instance *instance) {
  const double *state = private_state(instance);
  return state[AT_ORIGIN] + state[AT_SAMPLES] * instance->model->step;
}

/* Some hosts give the first inputs only after initialisation, so the start is found once more. */
static fmi2Status take_sample(Instance *instance) {
  double *state = private_state(instance), instant = next_instant(instance);
  if (state[AT_SAMPLES] == 0) {
    model_initialize(instance);
    if (model_start(instance) != fmi2OK) return fmi2Error;
  }
  state[AT_SAMPLES]++;
  if (!freerun_step(&instance->model->run, state + AT_TWIN, instance->values + FIRST_INPUT)) {
    return instance_fail(instance, "the twin diverges after %.9g s", instant);
  }
  int outside = freerun_outside(&instance->model->run, state + AT_TWIN, instance->values + FIRST_INPUT);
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
    if (take_sample(instance) != fmi2OK) return fmi2Error;
  }
  return fmi2OK;
}

fmi2Status model_event(Instance *instance, fmi2EventInfo *info) {
  double late = (instance->time - next_instant(instance)) / instance->model->step;
  if (late > SLACK) {
    return instance_fail(instance, "the host is at %.9g s and has missed the time event at %.9g s",
                         instance->time, next_instant(instance));
  }
  if (late >= -SLACK) {
    show_signals(instance);
    if (take_sample(instance) != fmi2OK) return fmi2Error;
  }
  info->nextEventTimeDefined = 1;
  info->nextEventTime = next_instant(instance);
  return fmi2OK;
}

void model_end_event(Instance *instance) { (void)instance; }

void model_derivatives(Instance *instance) { (void)instance; }

int model_accepts(const Instance *instance, const double *values) {
  const double *state = values + instance->variables.count;
  return isfinite(state[AT_ORIGIN]) && isfinite(state[AT_SAMPLES]) && state[AT_SAMPLES] >= 0;
}
