/* Getting and setting variables. */
#include "model.h"

static const char *const TYPE_NAMES[] = {"Real", "Integer", "Boolean"};

/* Discrete inputs may be set in continuous-time mode too: they are only read at events. */
static const unsigned SETTABLE_IN[] = {
    [ACCESS_READ_ONLY] = 0,
    [ACCESS_FIXED] = MODES_STARTING,
    [ACCESS_TUNABLE] = MODES_STARTING | MODE_EVENT | MODE_STEPPING,
    [ACCESS_INPUT] = MODES_STARTING | MODES_RUNNING,
};

typedef struct {
  const char *function;
  Type type;
  const fmi2ValueReference *references;
  size_t count;
  const void *values;
} Request;

static int references_exist(Instance *instance, const Request *request) {
  if (request->count > 0 && (!request->references || !request->values)) {
    instance_fail(instance, "%s: an array is NULL", request->function);
    return 0;
  }
  for (size_t i = 0; i < request->count; i++) {
    fmi2ValueReference reference = request->references[i];
    if (reference >= instance->variables.count ||
        instance->variables.list[reference].type != request->type) {
      instance_fail(instance, "%s: no %s variable has value reference %u", request->function,
                    TYPE_NAMES[request->type], reference);
      return 0;
    }
  }
  return 1;
}

static int asks_for_derivative(const Instance *instance, const Request *request) {
  size_t states = instance->variables.states;
  for (size_t i = 0; i < request->count; i++) {
    if (request->references[i] >= states && request->references[i] < 2 * states) {
      return 1;
    }
  }
  return 0;
}

static int prepare_get(Instance *instance, const Request *request) {
  if (!instance || !references_exist(instance, request)) {
    return 0;
  }
  if (instance->mode & MODES_STARTING) {
    model_initialize(instance);
  }
  if (asks_for_derivative(instance, request)) {
    model_derivatives(instance);
  }
  return 1;
}

static int prepare_set(Instance *instance, const Request *request) {
  if (!instance_allows(instance, CALL_SET, request->function) ||
      !references_exist(instance, request)) {
    return 0;
  }
  for (size_t i = 0; i < request->count; i++) {
    const Variable *variable = &instance->variables.list[request->references[i]];
    if (!(SETTABLE_IN[variable->access] & instance->mode) &&
        (variable->access == ACCESS_READ_ONLY || !model_takes_parameters(instance))) {
      instance_fail(instance, "%s: %s cannot be set %s", request->function, variable->name,
                    variable->access == ACCESS_READ_ONLY ? "because the FMU computes it"
                                                         : instance_mode_name(instance));
      return 0;
    }
  }
  return 1;
}

static fmi2Status get_whole(Instance *instance, const Request *request, int values[]) {
  if (!prepare_get(instance, request)) {
    return fmi2Error;
  }
  for (size_t i = 0; i < request->count; i++) {
    values[i] = (int)instance->values[request->references[i]];
  }
  return fmi2OK;
}

static fmi2Status set_whole(Instance *instance, const Request *request, const int values[]) {
  if (!prepare_set(instance, request)) {
    return fmi2Error;
  }
  for (size_t i = 0; i < request->count; i++) {
    instance->values[request->references[i]] =
        request->type == TYPE_BOOLEAN ? values[i] != 0 : values[i];
  }
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2GetReal)(fmi2Component component,
                                       const fmi2ValueReference references[], size_t count,
                                       double values[]) {
  Instance *instance = component;
  if (!prepare_get(instance, &(Request){__func__, TYPE_REAL, references, count, values})) {
    return fmi2Error;
  }
  for (size_t i = 0; i < count; i++) {
    values[i] = instance->values[references[i]];
  }
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2SetReal)(fmi2Component component,
                                       const fmi2ValueReference references[], size_t count,
                                       const double values[]) {
  Instance *instance = component;
  if (!prepare_set(instance, &(Request){__func__, TYPE_REAL, references, count, values})) {
    return fmi2Error;
  }
  for (size_t i = 0; i < count; i++) {
    instance->values[references[i]] = values[i];
  }
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2GetInteger)(fmi2Component component,
                                          const fmi2ValueReference references[], size_t count,
                                          int values[]) {
  Request request = {__func__, TYPE_INTEGER, references, count, values};
  return get_whole(component, &request, values);
}

FMI_EXPORT fmi2Status FMI(fmi2SetInteger)(fmi2Component component,
                                          const fmi2ValueReference references[], size_t count,
                                          const int values[]) {
  Request request = {__func__, TYPE_INTEGER, references, count, values};
  return set_whole(component, &request, values);
}

FMI_EXPORT fmi2Status FMI(fmi2GetBoolean)(fmi2Component component,
                                          const fmi2ValueReference references[], size_t count,
                                          fmi2Boolean values[]) {
  Request request = {__func__, TYPE_BOOLEAN, references, count, values};
  return get_whole(component, &request, values);
}

FMI_EXPORT fmi2Status FMI(fmi2SetBoolean)(fmi2Component component,
                                          const fmi2ValueReference references[], size_t count,
                                          const fmi2Boolean values[]) {
  Request request = {__func__, TYPE_BOOLEAN, references, count, values};
  return set_whole(component, &request, values);
}

FMI_EXPORT fmi2Status FMI(fmi2GetString)(fmi2Component component,
                                         const fmi2ValueReference references[], size_t count,
                                         const char *values[]) {
  (void)references;
  (void)values;
  return component && count == 0 ? fmi2OK : instance_lacks(component, "String variables");
}

FMI_EXPORT fmi2Status FMI(fmi2SetString)(fmi2Component component,
                                         const fmi2ValueReference references[], size_t count,
                                         const char *const values[]) {
  (void)references;
  (void)values;
  return component && count == 0 ? fmi2OK : instance_lacks(component, "String variables");
}
