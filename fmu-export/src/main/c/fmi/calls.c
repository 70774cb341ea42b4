/* The standard's call-order rules, and error reporting. */
#include <stdarg.h>
#include <stdio.h>

#include "instance.h"

enum { EXCHANGE = 1 << fmi2ModelExchange, COSIMULATION = 1 << fmi2CoSimulation, BOTH = 3 };

/*
 * Wider than the standard in harmless ways that hosts rely on: values can be read, and inputs and
 * the time set, before initialisation has ended; and an instance can be terminated twice.
 */
static const struct {
  unsigned types;
  unsigned modes;
} ALLOWED[] = {
    [CALL_ANY_TIME] = {BOTH, MODES_ALL},
    [CALL_BEFORE_INITIALIZATION] = {BOTH, MODE_INSTANTIATED},
    [CALL_EXIT_INITIALIZATION] = {BOTH, MODE_INITIALIZATION},
    [CALL_TERMINATE] = {BOTH, MODES_RUNNING | MODE_TERMINATED},
    [CALL_SET] = {BOTH, MODES_STARTING | MODES_RUNNING},
    [CALL_DO_STEP] = {COSIMULATION, MODE_STEPPING},
    [CALL_GET_STATUS] = {COSIMULATION, MODE_STEPPING | MODES_ENDED},
    [CALL_ENTER_EVENT_MODE] = {EXCHANGE, MODE_EVENT | MODE_CONTINUOUS},
    [CALL_IN_EVENT_MODE] = {EXCHANGE, MODE_EVENT},
    [CALL_IN_CONTINUOUS_MODE] = {EXCHANGE, MODE_CONTINUOUS},
    [CALL_SET_TIME] = {EXCHANGE, MODES_STARTING | MODE_EVENT | MODE_CONTINUOUS},
    [CALL_GET_CONTINUOUS] = {EXCHANGE, MODES_ALL & ~MODE_INSTANTIATED},
    [CALL_GET_NOMINALS] = {EXCHANGE, MODES_ALL},
};

const char *instance_mode_name(const Instance *instance) {
  switch (instance->mode) {
    case MODE_INSTANTIATED:
      return "before initialisation";
    case MODE_INITIALIZATION:
      return "in initialisation mode";
    case MODE_EVENT:
      return "in event mode";
    case MODE_CONTINUOUS:
      return "in continuous-time mode";
    case MODE_STEPPING:
      return "after initialisation";
    case MODE_TERMINATED:
      return "after fmi2Terminate";
    default:
      return "after an error; call fmi2Reset or fmi2SetFMUstate first";
  }
}

int instance_allows(Instance *instance, Call call, const char *function) {
  if (!instance) {
    return 0;
  }
  if (!(ALLOWED[call].types & 1u << instance->type)) {
    instance_fail(instance, "%s is not allowed on an instance made for %s", function,
                  instance->type == fmi2CoSimulation ? "co-simulation" : "model exchange");
    return 0;
  }
  if (!(ALLOWED[call].modes & instance->mode)) {
    instance_fail(instance, "%s is not allowed %s", function, instance_mode_name(instance));
    return 0;
  }
  return 1;
}

static void log_message(const Instance *instance, fmi2Status status, const char *format,
                        va_list arguments) {
  if (instance->logger) {
    char message[1024];
    vsnprintf(message, sizeof message, format, arguments);
    instance->logger(instance->environment, instance->name, status,
                     status == fmi2Error ? "logStatusError" : "logFaults", "%s", message);
  }
}

void instance_log(const Instance *instance, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  log_message(instance, fmi2Error, format, arguments);
  va_end(arguments);
}

void instance_notify(const Instance *instance, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  log_message(instance, fmi2OK, format, arguments);
  va_end(arguments);
}

fmi2Status instance_fail(Instance *instance, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  log_message(instance, fmi2Error, format, arguments);
  va_end(arguments);
  instance->mode = MODE_ERROR;
  return fmi2Error;
}

fmi2Status instance_lacks(Instance *instance, const char *function) {
  return instance ? instance_fail(instance, "this FMU does not offer %s", function) : fmi2Error;
}
