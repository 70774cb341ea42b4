/*
 * The controller as a model on the FMI layer: it runs the control law once per sample, however the
 * host steps, and decides when the law's results appear at the outputs.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fmi/model.h"
#include "fmi/resource.h"
#include "runtime/runtime.h"

/* Value references, as in ControllerVariables: then settings, measurements, commands, references. */
enum { REF_ENABLE, REF_PHASE, REF_OUTPUT_DELAY, FIRST_SETTING };

/* The private state. Model exchange counts samples from an origin; co-simulation adds up steps. */
enum { AT_ORIGIN, AT_SAMPLES, AT_ELAPSED, AT_LAW };

/* How far a host's clock may miss a sample instant, in sample times. */
static const double SLACK = 1e-4;

struct Model {
  Runtime *law; /* NULL if its resource is unusable: the commands then stay at their start values */
};

static double *private_state(const Instance *instance) {
  return instance->values + instance->variables.count;
}

static int has_controller_types(const Variables *variables) {
  static const Type FIRST[] = {TYPE_BOOLEAN, TYPE_INTEGER, TYPE_INTEGER};
  int fits = variables->count > FIRST_SETTING && variables->states == 0;
  for (size_t i = 0; fits && i < variables->count; i++) {
    fits = variables->list[i].type == (i < FIRST_SETTING ? FIRST[i] : TYPE_REAL);
  }
  return fits;
}

static size_t variable_count(const Shape *shape) {
  return FIRST_SETTING + shape->settings + shape->sensors + shape->commands + shape->references;
}

static Runtime *load_law(const Instance *instance, const char *location) {
  const char *problem = "it is missing or unreadable";
  size_t size = 0;
  unsigned char *bytes = resource_read(location, "law.bin", &size);
  Runtime *law = bytes ? runtime_load(bytes, size, &problem) : NULL;
  free(bytes);
  if (law && instance->variables.count != variable_count(runtime_shape(law))) {
    problem = "it belongs to another controller";
    runtime_free(law);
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
  Runtime *law = instance->model->law = load_law(instance, resourceLocation);
  *privateSize = law ? AT_LAW + runtime_shape(law)->state_size : 0;
  return 1;
}

void model_close(Model *model) {
  if (model) {
    runtime_free(model->law);
    free(model);
  }
}

static void show_commands(Instance *instance, const Shape *shape) {
  const double *state = private_state(instance) + AT_LAW;
  double *commands = instance->values + FIRST_SETTING + shape->settings + shape->sensors;
  memcpy(commands, runtime_outputs(state), shape->commands * sizeof(double));
  instance->values[REF_PHASE] = runtime_phase(state);
}

/* Shows what the law computed for the instant that is now reached. */
static void end_sample(Instance *instance, const Runtime *law) {
  const Shape *shape = runtime_shape(law);
  const double *outputs = runtime_outputs(private_state(instance) + AT_LAW);
  double *references = instance->values + instance->variables.count - shape->references;
  memcpy(references, outputs + shape->commands, shape->references * sizeof(double));
  show_commands(instance, shape);
}

/* Some masters, FMPy's for SSP among them, pass on zeros until they have taken a step. A set-point
   controller knows from its start values whether its plant really starts there. */
static int awaits_measurements(const Instance *instance, const Shape *shape) {
  int waits = instance->time == private_state(instance)[AT_ORIGIN], unlikely = !shape->recovers;
  for (size_t i = 0; i < shape->sensors; i++) {
    size_t reference = FIRST_SETTING + shape->settings + i;
    waits = waits && instance->values[reference] == 0;
    unlikely = unlikely || instance->variables.list[reference].start != 0;
  }
  return waits && unlikely;
}

/* A fault is only logged. Hosts stop at a warning, and must go on for the commands to act. */
static void begin_sample(Instance *instance, Runtime *law) {
  const Shape *shape = runtime_shape(law);
  const double *values = instance->values;
  double *state = private_state(instance) + AT_LAW;
  int delayed = values[REF_OUTPUT_DELAY] != 0;
  int was_sound = !runtime_fault(state);
  if (awaits_measurements(instance, shape)) {
    return;
  }
  runtime_step(law, state, values + FIRST_SETTING, values[REF_ENABLE] != 0, delayed);
  if (!delayed) {
    show_commands(instance, shape);
  }
  if (was_sound && runtime_fault(state)) {
    instance_notify(instance, "fault at %.9g s: %s. %s", instance->time, runtime_fault(state),
                    shape->recovers ? "The controller goes on, and recovers when that ends"
                                    : "The commands go to their safe values until enable is false");
  }
}

void model_initialize(Instance *instance) {
  const Runtime *law = instance->model->law;
  if (!law) {
    instance->values[REF_PHASE] = PHASE_FAULT;
    return;
  }
  double *state = private_state(instance);
  state[AT_ORIGIN] = instance->time;
  state[AT_SAMPLES] = 0;
  state[AT_ELAPSED] = 0;
  runtime_reset(law, state + AT_LAW);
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
  Runtime *law = instance->model->law;
  if (!law) {
    return fmi2OK;
  }
  double *elapsed = private_state(instance) + AT_ELAPSED;
  double sample = runtime_shape(law)->step;
  double left = sample - (*elapsed + step);
  if (left < -SLACK * sample) {
    return instance_fail(instance,
                         "the host's step of %.9g s at %.9g s passes over a sample: this "
                         "controller samples every %.9g s. Step by that, or a whole fraction of it",
                         step, instance->time, sample);
  }
  if (*elapsed == 0) {
    begin_sample(instance, law);
  }
  *elapsed += step;
  if (left <= SLACK * sample && left < step / 2) {
    *elapsed = 0;
    end_sample(instance, law);
  }
  return fmi2OK;
}

static double next_sample_time(const double *state, const Runtime *law) {
  return state[AT_ORIGIN] + state[AT_SAMPLES] * runtime_shape(law)->step;
}

fmi2Status model_event(Instance *instance, fmi2EventInfo *info) {
  Runtime *law = instance->model->law;
  if (!law) {
    return fmi2OK;
  }
  double *state = private_state(instance);
  double sample = runtime_shape(law)->step;
  double late = instance->time - next_sample_time(state, law);
  if (late > SLACK * sample) {
    return instance_fail(instance,
                         "the host is at %.9g s and has missed the time event at %.9g s: this "
                         "controller samples every %.9g s",
                         instance->time, next_sample_time(state, law), sample);
  }
  if (late >= -SLACK * sample) {
    end_sample(instance, law);
    begin_sample(instance, law);
    state[AT_SAMPLES]++;
  }
  info->nextEventTimeDefined = 1;
  info->nextEventTime = next_sample_time(state, law);
  return fmi2OK;
}

void model_derivatives(Instance *instance) { (void)instance; }

int model_accepts(const Instance *instance, const double *values) {
  const Runtime *law = instance->model->law;
  const double *state = values + instance->variables.count;
  return !law || (isfinite(next_sample_time(state, law)) && state[AT_ELAPSED] >= 0 &&
                  state[AT_ELAPSED] < runtime_shape(law)->step && runtime_state_valid(law, state + AT_LAW));
}
