/* The co-simulation interface. Steps are synchronous and never discarded. */
#include <math.h>

#include "model.h"

FMI_EXPORT fmi2Status FMI(fmi2DoStep)(fmi2Component component, double time, double step,
                                      fmi2Boolean noEarlierState) {
  Instance *instance = component;
  (void)noEarlierState;
  if (!instance_allows(instance, CALL_DO_STEP, __func__)) {
    return fmi2Error;
  }
  if (!isfinite(step) || step < 0) {
    return instance_fail(instance, "%s: cannot take a step of %g s", __func__, step);
  }
  if (time + step > instance->stop_time + 1e-3 * step + 1e-12 * fabs(time)) {
    return instance_fail(instance, "%s: the step to %.9g s passes the stop time of %.9g s", __func__,
                         time + step, instance->stop_time);
  }
  instance->time = time;
  fmi2Status status = step > 0 ? model_step(instance, step) : fmi2OK;
  if (status != fmi2Error) {
    instance->time = time + step;
  }
  return status;
}

/* The standard has an FMU answer fmi2Discard when it has no status of the kind asked for. */
static fmi2Status answer(Instance *instance, const char *function, int available) {
  if (!instance_allows(instance, CALL_GET_STATUS, function)) {
    return fmi2Error;
  }
  return available ? fmi2OK : fmi2Discard;
}

FMI_EXPORT fmi2Status FMI(fmi2GetRealStatus)(fmi2Component component, fmi2StatusKind kind,
                                             double *value) {
  Instance *instance = component;
  fmi2Status status = answer(instance, __func__, value && kind == fmi2LastSuccessfulTime);
  if (status == fmi2OK) {
    *value = instance->time;
  }
  return status;
}

FMI_EXPORT fmi2Status FMI(fmi2GetBooleanStatus)(fmi2Component component, fmi2StatusKind kind,
                                                fmi2Boolean *value) {
  fmi2Status status = answer(component, __func__, value && kind == fmi2Terminated);
  if (status == fmi2OK) {
    *value = 0;
  }
  return status;
}

FMI_EXPORT fmi2Status FMI(fmi2GetStatus)(fmi2Component component, fmi2StatusKind kind,
                                         fmi2Status *value) {
  (void)kind;
  (void)value;
  return answer(component, __func__, 0);
}

FMI_EXPORT fmi2Status FMI(fmi2GetIntegerStatus)(fmi2Component component, fmi2StatusKind kind,
                                                int *value) {
  (void)kind;
  (void)value;
  return answer(component, __func__, 0);
}

FMI_EXPORT fmi2Status FMI(fmi2GetStringStatus)(fmi2Component component, fmi2StatusKind kind,
                                               const char **value) {
  (void)kind;
  (void)value;
  return answer(component, __func__, 0);
}
