/* Makes an FMU of a differential equation: one classical Runge-Kutta step for each fmi2DoStep. */
#include "ode.h"

#include "fmi/model.h"

static void forced_rates(const double *values, const double *state, double *rates) {
  ode_rates(values, state, rates);
  for (int i = 0; i < STATE_COUNT; i++) {
    rates[i] += values[FIRST_FORCE + i];
  }
}

/* The derivatives `step` seconds along `slope` from the current state. */
static void rates_ahead(const double *values, const double *slope, double step, double *rates) {
  double state[STATE_COUNT];
  for (int i = 0; i < STATE_COUNT; i++) {
    state[i] = values[i] + step * slope[i];
  }
  forced_rates(values, state, rates);
}

int model_open(Instance *instance, const char *resourceLocation, size_t *privateSize) {
  (void)resourceLocation;
  if (instance->variables.count != VARIABLE_COUNT || instance->variables.states != STATE_COUNT) {
    instance_log(instance, "variables.bin belongs to another model");
    return 0;
  }
  *privateSize = ODE_DERIVED_CONSTANTS;
  return 1;
}

void model_close(Model *model) { (void)model; }

void model_initialize(Instance *instance) {
  for (int i = 0; i < STATE_COUNT; i++) {
    instance->values[i] = instance->values[FIRST_START + i];
  }
  ode_prepare(instance->values);
}

fmi2Status model_start(Instance *instance) {
  (void)instance;
  return fmi2OK;
}

int model_takes_parameters(const Instance *instance) {
  (void)instance;
  return 0;
}

fmi2Status model_step(Instance *instance, double step) {
  double *values = instance->values;
  double k1[STATE_COUNT], k2[STATE_COUNT], k3[STATE_COUNT], k4[STATE_COUNT];
  forced_rates(values, values, k1);
  rates_ahead(values, k1, step / 2, k2);
  rates_ahead(values, k2, step / 2, k3);
  rates_ahead(values, k3, step, k4);
  for (int i = 0; i < STATE_COUNT; i++) {
    values[i] += step / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
  }
  return fmi2OK;
}

fmi2Status model_event(Instance *instance, fmi2EventInfo *info) {
  (void)instance;
  (void)info;
  return fmi2OK;
}

void model_end_event(Instance *instance) { (void)instance; }

void model_derivatives(Instance *instance) {
  forced_rates(instance->values, instance->values, instance->values + STATE_COUNT);
}

int model_accepts(const Instance *instance, const double *values) {
  (void)instance;
  (void)values;
  return 1;
}
