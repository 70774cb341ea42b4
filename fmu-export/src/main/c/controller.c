/*
 * The controller as a model on the FMI layer: it runs the control law once per sample, however the
 * host steps, and decides when the law's results appear at the outputs.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fmi/model.h"
#include "fmi/resource.h"
#include "law/law.h"

/* Value references, as in ControllerVariables. Commands and references follow the measurements. */
enum { REF_ENABLE, REF_PHASE, REF_OUTPUT_DELAY, REF_GAIN, FIRST_MEASUREMENT };

/* The private state. Model exchange counts samples from an origin; co-simulation adds up steps. */
enum { AT_ORIGIN, AT_SAMPLES, AT_ELAPSED, AT_LAW };

/* How far a host's clock may miss a sample instant, in sample times. */
static const double SLACK = 1e-4;

struct Model {
  Law *law; /* NULL if its resource is unusable: the commands then stay at their start values */
};

static double *private_state(const Instance *instance) {
  return instance->values + instance->variables.count;
}

static int has_controller_types(const Variables *variables) {
  static const Type FIRST[] = {TYPE_BOOLEAN, TYPE_INTEGER, TYPE_INTEGER, TYPE_REAL};
  int fits = variables->count > FIRST_MEASUREMENT && variables->states == 0;
  for (size_t i = 0; fits && i < variables->count; i++) {
    fits = variables->list[i].type == (i < FIRST_MEASUREMENT ? FIRST[i] : TYPE_REAL);
  }
  return fits;
}

static Law *load_law(const Instance *instance, const char *location) {
  const char *problem = "it is missing or unreadable";
  size_t size = 0;
  unsigned char *bytes = resource_read(location, "law.bin", &size);
  Law *law = bytes ? law_load(bytes, size, &problem) : NULL;
  free(bytes);
  if (law && instance->variables.count !=
                 FIRST_MEASUREMENT + law_sensors(law) + law_commands(law) + law_signals(law)) {
    problem = "it belongs to another controller";
    law_free(law);
    law = NULL;
  }
  if (!law) {
    instance_log(instance, "cannot use law.bin in %s: %s. The commands stay neutral", location,
                 problem);
  }
  return law;
}

int model_open(Instance *instance, const char *resourceLocation, size_t *privateSize) {
  if (!has_controller_types(&instance->variables)) {
    instance_log(instance, "variables.bin belongs to another model");
    return 0;
  }
  instance->model = malloc(sizeof *instance->model);
  if (!instance->model) {
    instance_log(instance, "out of memory");
    return 0;
  }
  Law *law = instance->model->law = load_law(instance, resourceLocation);
  *privateSize = law ? AT_LAW + law_state_size(law) : 0;
  return 1;
}

void model_close(Model *model) {
  if (model) {
    law_free(model->law);
    free(model);
  }
}

static void show_commands(Instance *instance, const Law *law) {
  const double *state = private_state(instance) + AT_LAW;
  double *commands = instance->values + FIRST_MEASUREMENT + law_sensors(law);
  memcpy(commands, law_command(law, state), law_commands(law) * sizeof(double));
  instance->values[REF_PHASE] = law_phase(state);
}

/* Shows what the law computed for the instant that is now reached. */
static void end_sample(Instance *instance, const Law *law) {
  const double *state = private_state(instance) + AT_LAW;
  double *references = instance->values + instance->variables.count - law_signals(law);
  memcpy(references, law_reference(law, state), law_signals(law) * sizeof(double));
  show_commands(instance, law);
}

/* Some masters, FMPy's for SSP among them, pass on no output until they have taken a step. */
static int awaits_measurements(const Instance *instance, const Law *law) {
  int waits = instance->time == private_state(instance)[AT_ORIGIN];
  for (size_t i = 0; i < law_sensors(law); i++) {
    waits = waits && instance->values[FIRST_MEASUREMENT + i] == 0;
  }
  return waits;
}

/* A fault is only a warning to the host, which must go on for the safe commands to act. */
static fmi2Status begin_sample(Instance *instance, Law *law) {
  const double *values = instance->values;
  double *state = private_state(instance) + AT_LAW;
  int delayed = values[REF_OUTPUT_DELAY] != 0;
  int was_sound = !law_fault(state);
  int enabled = values[REF_ENABLE] != 0 && !awaits_measurements(instance, law);
  law_step(law, state, values + FIRST_MEASUREMENT, enabled, delayed, values[REF_GAIN]);
  if (!delayed) {
    show_commands(instance, law);
  }
  if (was_sound && law_fault(state)) {
    instance_log(instance,
                 "fault at %.9g s: %s. The commands go to their safe values until enable is false",
                 instance->time, law_fault(state));
    return fmi2Warning;
  }
  return fmi2OK;
}

void model_initialize(Instance *instance) {
  const Law *law = instance->model->law;
  if (!law) {
    instance->values[REF_PHASE] = LAW_FAULT;
    return;
  }
  double *state = private_state(instance);
  state[AT_ORIGIN] = instance->time;
  state[AT_SAMPLES] = 0;
  state[AT_ELAPSED] = 0;
  law_reset(law, state + AT_LAW);
  end_sample(instance, law);
}

fmi2Status model_start(Instance *instance) {
  double delay = instance->values[REF_OUTPUT_DELAY];
  if (delay != 0 && delay != 1) {
    return instance_fail(instance, "outputDelay must be 0 or 1, not %.0f", delay);
  }
  return fmi2OK;
}

fmi2Status model_step(Instance *instance, double step) {
  Law *law = instance->model->law;
  if (!law) {
    return fmi2OK;
  }
  double *elapsed = private_state(instance) + AT_ELAPSED;
  double sample = law_step_size(law);
  double left = sample - (*elapsed + step);
  if (left < -SLACK * sample) {
    return instance_fail(instance,
                         "the host's step of %.9g s at %.9g s passes over a sample: this "
                         "controller samples every %.9g s. Step by that, or a whole fraction of it",
                         step, instance->time, sample);
  }
  fmi2Status status = *elapsed == 0 ? begin_sample(instance, law) : fmi2OK;
  *elapsed += step;
  if (left <= SLACK * sample && left < step / 2) {
    *elapsed = 0;
    end_sample(instance, law);
  }
  return status;
}

static double next_sample_time(const double *state, const Law *law) {
  return state[AT_ORIGIN] + state[AT_SAMPLES] * law_step_size(law);
}

fmi2Status model_event(Instance *instance, fmi2EventInfo *info) {
  Law *law = instance->model->law;
  if (!law) {
    return fmi2OK;
  }
  double *state = private_state(instance);
  double sample = law_step_size(law);
  double late = instance->time - next_sample_time(state, law);
  if (late > SLACK * sample) {
    return instance_fail(instance,
                         "the host is at %.9g s and has missed the time event at %.9g s: this "
                         "controller samples every %.9g s",
                         instance->time, next_sample_time(state, law), sample);
  }
  fmi2Status status = fmi2OK;
  if (late >= -SLACK * sample) {
    end_sample(instance, law);
    status = begin_sample(instance, law);
    state[AT_SAMPLES]++;
  }
  info->nextEventTimeDefined = 1;
  info->nextEventTime = next_sample_time(state, law);
  return status;
}

void model_derivatives(Instance *instance) { (void)instance; }

int model_accepts(const Instance *instance, const double *values) {
  const Law *law = instance->model->law;
  const double *state = values + instance->variables.count;
  return !law || (isfinite(next_sample_time(state, law)) && state[AT_ELAPSED] >= 0 &&
                  state[AT_ELAPSED] < law_step_size(law) && law_state_valid(law, state + AT_LAW));
}
