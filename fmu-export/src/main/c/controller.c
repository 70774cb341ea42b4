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
#include "supervisor/faults.h"

/* Value references, as in ControllerVariables. Then come the settings, the measurements, the
   commands, the references, the fault, the estimates and the extra inputs. */
enum { REF_ENABLE, REF_PHASE, REF_OUTPUT_DELAY, FIRST_SETTING };

/* The private state. The law's state follows it, and then the law's inputs at the last step. Model
   exchange keeps a second copy of both, as they were before the last sample. */
enum {
  AT_ORIGIN,
  AT_SAMPLES,   /* taken so far */
  AT_UNSHOWN,   /* whether the outputs have yet to show the last one's results */
  AT_ELAPSED,   /* co-simulation: the time since the last one's instant */
  AT_LAST_STEP, /* co-simulation: the host's last step */
  AT_OFF_GRID,  /* co-simulation: whether the host has ever stepped over an instant */
  AT_ENABLED,   /* the input `enable`, as the last sample took it */
  AT_RETAKES,   /* model exchange: how often the last sample was taken again */
  AT_VISIBLE,   /* model exchange: whether the outputs show the commands of the last instant */
  AT_LAW
};

/* How far a host's clock may miss a sample instant, in sample times. */
static const double SLACK = 1e-4;

/* Ends an event's iteration where the host has wired an output back to a setting. */
static const double MAX_RETAKES = 100;

struct Model {
  Runtime *law; /* NULL if its resource is unusable: the commands then stay at their start values */
  size_t fault; /* the value reference of that output */
};

static double *private_state(const Instance *instance) {
  return instance->values + instance->variables.count;
}

/* The value reference of `fault`, or 0 if the variables are not those of a controller. */
static size_t find_fault(const Variables *variables) {
  static const Type FIRST[] = {TYPE_BOOLEAN, TYPE_INTEGER, TYPE_INTEGER};
  for (size_t i = 0; variables->states == 0 && i < variables->count; i++) {
    if (i < FIRST_SETTING && variables->list[i].type != FIRST[i]) return 0;
    if (i >= FIRST_SETTING && strcmp(variables->list[i].name, "fault") == 0) return i;
  }
  return 0;
}

static size_t input_count(const Shape *shape) { return shape->settings + shape->sensors; }

/* The law's state and its inputs. */
static size_t law_size(const Shape *shape) {
  return shape->state_size + input_count(shape) + shape->extras;
}

static int fits_variables(const Instance *instance, const Shape *shape) {
  size_t fault = FIRST_SETTING + input_count(shape) + shape->commands + shape->references;
  return instance->model->fault == fault &&
         instance->variables.count == fault + 1 + shape->estimates + shape->extras;
}

static Runtime *load_law(const Instance *instance, const char *location) {
  const char *problem = "it is missing or unreadable";
  size_t size = 0;
  unsigned char *bytes = resource_read(location, "law.bin", &size);
  Runtime *law = bytes ? runtime_load(bytes, size, &problem) : NULL;
  free(bytes);
  if (law && !fits_variables(instance, runtime_shape(law))) {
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
  size_t fault = find_fault(&instance->variables);
  if (fault == 0) {
    instance_log(instance, "variables.bin belongs to another model");
    return 0;
  }
  instance->model = malloc(sizeof *instance->model);
  if (!instance->model) {
    instance_log(instance, "out of memory");
    return 0;
  }
  instance->model->fault = fault;
  Runtime *law = instance->model->law = load_law(instance, resourceLocation);
  *privateSize = law ? AT_LAW + 2 * law_size(runtime_shape(law)) : 0;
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
  double *commands = instance->values + FIRST_SETTING + input_count(shape);
  memcpy(commands, runtime_outputs(state), shape->commands * sizeof(double));
  instance->values[REF_PHASE] = runtime_phase(state);
  instance->values[instance->model->fault] = runtime_fault_code(state);
}

/* Shows what the law computed for the instant that is now reached. */
static void end_sample(Instance *instance, const Runtime *law) {
  const Shape *shape = runtime_shape(law);
  const double *outputs = runtime_outputs(private_state(instance) + AT_LAW);
  const double *references = outputs + shape->commands;
  double *fault = instance->values + instance->model->fault;
  memcpy(fault - shape->references, references, shape->references * sizeof(double));
  memcpy(fault + 1, references + shape->references, shape->estimates * sizeof(double));
  show_commands(instance, shape);
  private_state(instance)[AT_UNSHOWN] = 0;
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

static int is_delayed(const Instance *instance) { return instance->values[REF_OUTPUT_DELAY] != 0; }

/* Where the law's inputs are gathered. */
static double *law_inputs(const Instance *instance, const Shape *shape) {
  return private_state(instance) + AT_LAW + shape->state_size;
}

static const double *extra_inputs(const Instance *instance, const Shape *shape) {
  return instance->values + instance->variables.count - shape->extras;
}

static void gather_extras(Instance *instance, const Shape *shape) {
  memcpy(law_inputs(instance, shape) + input_count(shape), extra_inputs(instance, shape),
         shape->extras * sizeof(double));
}

static void gather_inputs(Instance *instance, const Shape *shape) {
  memcpy(law_inputs(instance, shape), instance->values + FIRST_SETTING,
         input_count(shape) * sizeof(double));
  gather_extras(instance, shape);
}

/* A new fault is only logged. Hosts stop at a warning, and must go on for the commands to act. */
static void run_law(Instance *instance, Runtime *law, int at_event, int last_fault) {
  const Shape *shape = runtime_shape(law);
  double *state = private_state(instance);
  state[AT_UNSHOWN] = 1;
  state[AT_ENABLED] = instance->values[REF_ENABLE];
  if (awaits_measurements(instance, shape)) {
    return;
  }
  Timing timing = {state[AT_ENABLED] != 0, is_delayed(instance), at_event};
  runtime_step(law, state + AT_LAW, law_inputs(instance, shape), timing);
  if (runtime_fault(state + AT_LAW) && runtime_fault_code(state + AT_LAW) != last_fault) {
    instance_notify(instance, "fault at %.9g s: %s. %s", instance->time,
                    runtime_fault(state + AT_LAW), runtime_after_fault(law));
  }
}

static void begin_sample(Instance *instance, Runtime *law, int at_event) {
  private_state(instance)[AT_SAMPLES]++;
  run_law(instance, law, at_event, runtime_fault_code(private_state(instance) + AT_LAW));
}

/* Keeps the law's state and inputs, so that the coming sample can be taken again. */
static void keep_law(Instance *instance, const Shape *shape) {
  double *present = private_state(instance) + AT_LAW;
  memcpy(present + law_size(shape), present, law_size(shape) * sizeof *present);
}

void model_initialize(Instance *instance) {
  const Runtime *law = instance->model->law;
  if (!law) {
    instance->values[REF_PHASE] = PHASE_FAULT;
    instance->values[instance->model->fault] = NO_LAW;
    return;
  }
  double *state = private_state(instance);
  memset(state, 0, AT_LAW * sizeof *state);
  state[AT_ORIGIN] = instance->time;
  state[AT_ELAPSED] = runtime_shape(law)->step;
  runtime_reset(law, state + AT_LAW);
  gather_inputs(instance, runtime_shape(law));
  keep_law(instance, runtime_shape(law));
  end_sample(instance, law);
}

fmi2Status model_start(Instance *instance) {
  double delay = instance->values[REF_OUTPUT_DELAY];
  if (delay != 0 && delay != 1) {
    return instance_fail(instance, "outputDelay must be 0 or 1, not %.0f", delay);
  }
  return fmi2OK;
}

int model_takes_parameters(const Instance *instance) {
  return !instance->model->law || private_state(instance)[AT_SAMPLES] == 0;
}

/* Turns the last step's inputs into those of an instant that lies `back` steps before the present. */
static void interpolate(const Shape *shape, const double *present, double back, double *earlier) {
  for (size_t i = 0; i < input_count(shape); i++) {
    int smooth = back > 0 && i >= shape->settings && isfinite(earlier[i] - present[i]);
    earlier[i] = smooth ? present[i] + back * (earlier[i] - present[i]) : present[i];
  }
}

/*
 * A host that steps over a sample instant has its measurements interpolated to that instant. From
 * then on it sees new outputs at whichever of its points is nearest to each instant.
 */
fmi2Status model_step(Instance *instance, double step) {
  Runtime *law = instance->model->law;
  if (!law) {
    return fmi2OK;
  }
  const Shape *shape = runtime_shape(law);
  const double *present = instance->values + FIRST_SETTING;
  double *state = private_state(instance), *inputs = law_inputs(instance, shape);
  double slack = SLACK * shape->step, late = state[AT_ELAPSED] - shape->step;
  if (step > shape->step + slack) {
    return instance_fail(instance,
                         "the host's step of %.9g s at %.9g s is too long: this controller samples "
                         "every %.9g s. Step by that or less, best by a whole fraction of it",
                         step, instance->time, shape->step);
  }
  if (late >= 0) {
    if (model_start(instance) != fmi2OK) {
      return fmi2Error;
    }
    interpolate(shape, present, late > 0 ? late / state[AT_LAST_STEP] : 0, inputs);
    gather_extras(instance, shape);
    begin_sample(instance, law, 0);
    state[AT_ELAPSED] = late;
    if (!is_delayed(instance)) {
      show_commands(instance, shape);
    }
  }
  memcpy(inputs, present, input_count(shape) * sizeof *inputs);
  state[AT_LAST_STEP] = step;
  state[AT_ELAPSED] += step;
  double left = shape->step - state[AT_ELAPSED];
  if (left < -slack) {
    state[AT_OFF_GRID] = 1;
  } else if (left <= slack && left < step / 2) {
    state[AT_ELAPSED] = shape->step;
  }
  if (state[AT_ELAPSED] >= shape->step || (state[AT_OFF_GRID] != 0 && left < step / 2)) {
    end_sample(instance, law);
  }
  return fmi2OK;
}

static double next_sample_time(const double *state, const Runtime *law) {
  return state[AT_ORIGIN] + state[AT_SAMPLES] * runtime_shape(law)->step;
}

static int same_number(double a, double b) { return a == b || (isnan(a) && isnan(b)); }

/*
 * Gathers what the host has brought since this instant's sample, and says whether there was any.
 * Once the commands are visible, a change may be their own echo, which belongs to the next sample.
 * So the applied commands then stay, as do the measurements that had already moved on from the
 * sample before.
 */
static int gather_late_inputs(Instance *instance, const Shape *shape) {
  const double *state = private_state(instance);
  double *taken = law_inputs(instance, shape);
  const double *earlier = taken + law_size(shape);
  size_t first_extra = input_count(shape);
  int found = state[AT_ENABLED] != instance->values[REF_ENABLE];
  for (size_t i = 0; i < first_extra + shape->extras; i++) {
    double value = i < first_extra ? instance->values[FIRST_SETTING + i]
                                   : extra_inputs(instance, shape)[i - first_extra];
    int may_echo = i < first_extra ? i >= shape->settings && !same_number(taken[i], earlier[i])
                                   : i < first_extra + shape->applied;
    if (!same_number(value, taken[i]) && !(may_echo && state[AT_VISIBLE] != 0)) {
      taken[i] = value;
      found = 1;
    }
  }
  return found;
}

/* Takes this instant's sample again if a later iteration has brought inputs. Says whether it did. */
static int retake_sample(Instance *instance, Runtime *law) {
  const Shape *shape = runtime_shape(law);
  double *state = private_state(instance);
  double since = instance->time - (next_sample_time(state, law) - shape->step);
  if (state[AT_SAMPLES] == 0 || fabs(since) > SLACK * shape->step ||
      state[AT_RETAKES] >= MAX_RETAKES || !gather_late_inputs(instance, shape)) {
    return 0;
  }
  int last_fault = runtime_fault_code(state + AT_LAW);
  state[AT_RETAKES]++;
  memcpy(state + AT_LAW, state + AT_LAW + law_size(shape), shape->state_size * sizeof *state);
  run_law(instance, law, 1, last_fault);
  return 1;
}

static void show_undelayed_commands(Instance *instance, const Runtime *law) {
  if (!is_delayed(instance) && private_state(instance)[AT_UNSHOWN] != 0) {
    show_commands(instance, runtime_shape(law));
    private_state(instance)[AT_VISIBLE] = 1;
  }
}

void model_end_event(Instance *instance) {
  Runtime *law = instance->model->law;
  if (law) {
    retake_sample(instance, law);
    show_undelayed_commands(instance, law);
  }
}

/* Undelayed commands appear in the event's next iteration, so no output depends on an input. */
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
  if (model_start(instance) != fmi2OK) {
    return fmi2Error;
  }
  if (late >= -SLACK * sample) {
    end_sample(instance, law);
    keep_law(instance, runtime_shape(law));
    gather_inputs(instance, runtime_shape(law));
    state[AT_RETAKES] = 0;
    state[AT_VISIBLE] = is_delayed(instance);
    begin_sample(instance, law, 1);
    info->newDiscreteStatesNeeded = !is_delayed(instance);
  } else if (retake_sample(instance, law)) {
    info->newDiscreteStatesNeeded = !is_delayed(instance);
  } else {
    show_undelayed_commands(instance, law);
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
                  state[AT_ELAPSED] < 3 * runtime_shape(law)->step &&
                  runtime_state_valid(law, state + AT_LAW) &&
                  runtime_state_valid(law, state + AT_LAW + law_size(runtime_shape(law))));
}
