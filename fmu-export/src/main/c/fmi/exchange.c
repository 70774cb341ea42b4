/* The model-exchange interface. Models have continuous states or time events, and no state events. */
#include "model.h"

static int allows_states(Instance *instance, Call call, const char *function, const double *array,
                         size_t count) {
  if (!instance_allows(instance, call, function)) {
    return 0;
  }
  if (count != instance->variables.states || (count > 0 && !array)) {
    instance_fail(instance, "%s: the model has %lu continuous states, but the host passed %lu",
                  function, (unsigned long)instance->variables.states,
                  array ? (unsigned long)count : 0);
    return 0;
  }
  if (instance->mode == MODE_INITIALIZATION) {
    model_initialize(instance);
  }
  return 1;
}

static void copy(double *to, const double *from, size_t count) {
  for (size_t i = 0; i < count; i++) {
    to[i] = from[i];
  }
}

static fmi2Status enter(Instance *instance, Call call, const char *function, unsigned mode) {
  if (!instance_allows(instance, call, function)) {
    return fmi2Error;
  }
  instance->mode = mode;
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2EnterEventMode)(fmi2Component component) {
  return enter(component, CALL_ENTER_EVENT_MODE, __func__, MODE_EVENT);
}

FMI_EXPORT fmi2Status FMI(fmi2EnterContinuousTimeMode)(fmi2Component component) {
  Instance *instance = component;
  if (enter(instance, CALL_IN_EVENT_MODE, __func__, MODE_CONTINUOUS) != fmi2OK) {
    return fmi2Error;
  }
  model_end_event(instance);
  return instance->mode == MODE_ERROR ? fmi2Error : fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2NewDiscreteStates)(fmi2Component component, fmi2EventInfo *info) {
  if (!instance_allows(component, CALL_IN_EVENT_MODE, __func__) || !info) {
    return fmi2Error;
  }
  *info = (fmi2EventInfo){0, 0, 0, 0, 0, 0};
  return model_event(component, info);
}

FMI_EXPORT fmi2Status FMI(fmi2CompletedIntegratorStep)(fmi2Component component,
                                                       fmi2Boolean noEarlierState,
                                                       fmi2Boolean *enterEventMode,
                                                       fmi2Boolean *terminate) {
  (void)noEarlierState;
  if (!instance_allows(component, CALL_IN_CONTINUOUS_MODE, __func__) || !enterEventMode ||
      !terminate) {
    return fmi2Error;
  }
  *enterEventMode = 0;
  *terminate = 0;
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2SetTime)(fmi2Component component, double time) {
  Instance *instance = component;
  if (!instance_allows(instance, CALL_SET_TIME, __func__)) {
    return fmi2Error;
  }
  instance->time = time;
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2SetContinuousStates)(fmi2Component component, const double states[],
                                                   size_t count) {
  Instance *instance = component;
  if (!allows_states(instance, CALL_IN_CONTINUOUS_MODE, __func__, states, count)) {
    return fmi2Error;
  }
  copy(instance->values, states, count);
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2GetContinuousStates)(fmi2Component component, double states[],
                                                   size_t count) {
  Instance *instance = component;
  if (!allows_states(instance, CALL_GET_CONTINUOUS, __func__, states, count)) {
    return fmi2Error;
  }
  copy(states, instance->values, count);
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2GetDerivatives)(fmi2Component component, double derivatives[],
                                              size_t count) {
  Instance *instance = component;
  if (!allows_states(instance, CALL_GET_CONTINUOUS, __func__, derivatives, count)) {
    return fmi2Error;
  }
  model_derivatives(instance);
  copy(derivatives, instance->values + count, count);
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2GetNominalsOfContinuousStates)(fmi2Component component,
                                                             double nominals[], size_t count) {
  if (!allows_states(component, CALL_GET_NOMINALS, __func__, nominals, count)) {
    return fmi2Error;
  }
  for (size_t i = 0; i < count; i++) {
    nominals[i] = 1;
  }
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2GetEventIndicators)(fmi2Component component, double indicators[],
                                                  size_t count) {
  (void)indicators;
  if (!instance_allows(component, CALL_GET_CONTINUOUS, __func__)) {
    return fmi2Error;
  }
  return count == 0 ? fmi2OK : instance_lacks(component, "event indicators");
}
