/* Creating, initialising, resetting and freeing an instance. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"
#include "resource.h"

static void restart(Instance *instance) {
  instance->mode = MODE_INSTANTIATED;
  instance->time = 0;
  instance->stop_time = INFINITY;
  for (size_t i = 0; i < instance->size; i++) {
    instance->values[i] = i < instance->variables.count ? instance->variables.list[i].start : 0;
  }
}

static void release(Instance *instance) {
  if (instance) {
    model_close(instance->model);
    variables_free(&instance->variables);
    free(instance->values);
    free(instance);
  }
}

static int load_variables(Instance *instance, const char *guid, const char *location) {
  size_t size = 0;
  unsigned char *bytes = resource_read(location, "variables.bin", &size);
  const char *problem =
      bytes ? variables_parse(&instance->variables, bytes, size) : "it is missing or unreadable";
  if (problem) {
    instance_log(instance, "cannot use variables.bin in %s: %s", location, problem);
    return 0;
  }
  if (strcmp(guid, instance->variables.guid) != 0) {
    instance_log(instance, "the host asks for GUID %s, but the resources have GUID %s", guid,
                 instance->variables.guid);
    return 0;
  }
  return 1;
}

static int load(Instance *instance, const char *guid, const char *location) {
  size_t privateSize = 0;
  if (instance->type != fmi2CoSimulation && instance->type != fmi2ModelExchange) {
    instance_log(instance, "fmi2Instantiate: unknown interface type %d", (int)instance->type);
    return 0;
  }
  if (!guid || !location) {
    instance_log(instance, "fmi2Instantiate needs a GUID and a resource location");
    return 0;
  }
  if (!load_variables(instance, guid, location) || !model_open(instance, location, &privateSize)) {
    return 0;
  }
  instance->size = instance->variables.count + privateSize;
  instance->values = calloc(instance->size, sizeof *instance->values);
  if (!instance->values) {
    instance_log(instance, "out of memory");
    return 0;
  }
  restart(instance);
  return 1;
}

FMI_EXPORT const char *FMI(fmi2GetTypesPlatform)(void) { return "default"; }

FMI_EXPORT const char *FMI(fmi2GetVersion)(void) { return "2.0"; }

FMI_EXPORT fmi2Component FMI(fmi2Instantiate)(const char *name, fmi2Type type, const char *guid,
                                              const char *resourceLocation,
                                              const fmi2CallbackFunctions *callbacks,
                                              fmi2Boolean visible, fmi2Boolean loggingOn) {
  (void)visible;
  (void)loggingOn;
  name = name ? name : "";
  Instance *instance = calloc(1, sizeof *instance + strlen(name) + 1);
  if (!instance) {
    return NULL;
  }
  instance->name = strcpy((char *)(instance + 1), name);
  instance->type = type;
  if (callbacks) {
    instance->logger = callbacks->logger;
    instance->environment = callbacks->componentEnvironment;
  }
  if (!load(instance, guid, resourceLocation)) {
    release(instance);
    return NULL;
  }
  return instance;
}

FMI_EXPORT void FMI(fmi2FreeInstance)(fmi2Component component) { release(component); }

/* Errors and faults are all that is ever logged, and they always are. */
FMI_EXPORT fmi2Status FMI(fmi2SetDebugLogging)(fmi2Component component, fmi2Boolean loggingOn,
                                               size_t count, const char *const categories[]) {
  (void)loggingOn;
  (void)count;
  (void)categories;
  return component ? fmi2OK : fmi2Error;
}

FMI_EXPORT fmi2Status FMI(fmi2SetupExperiment)(fmi2Component component,
                                               fmi2Boolean toleranceDefined, double tolerance,
                                               double startTime, fmi2Boolean stopTimeDefined,
                                               double stopTime) {
  Instance *instance = component;
  (void)toleranceDefined;
  (void)tolerance;
  if (!instance_allows(instance, CALL_BEFORE_INITIALIZATION, __func__)) {
    return fmi2Error;
  }
  instance->time = startTime;
  instance->stop_time = stopTimeDefined ? stopTime : INFINITY;
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2EnterInitializationMode)(fmi2Component component) {
  Instance *instance = component;
  if (!instance_allows(instance, CALL_BEFORE_INITIALIZATION, __func__)) {
    return fmi2Error;
  }
  instance->mode = MODE_INITIALIZATION;
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2ExitInitializationMode)(fmi2Component component) {
  Instance *instance = component;
  if (!instance_allows(instance, CALL_EXIT_INITIALIZATION, __func__)) {
    return fmi2Error;
  }
  model_initialize(instance);
  instance->mode = instance->type == fmi2CoSimulation ? MODE_STEPPING : MODE_EVENT;
  return model_start(instance);
}

FMI_EXPORT fmi2Status FMI(fmi2Terminate)(fmi2Component component) {
  Instance *instance = component;
  if (!instance_allows(instance, CALL_TERMINATE, __func__)) {
    return fmi2Error;
  }
  instance->mode = MODE_TERMINATED;
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2Reset)(fmi2Component component) {
  if (!instance_allows(component, CALL_ANY_TIME, __func__)) {
    return fmi2Error;
  }
  restart(component);
  return fmi2OK;
}
