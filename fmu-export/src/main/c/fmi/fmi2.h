/* The types of the FMI 2.0 C interface, and how this library exports its functions. */
#ifndef NGRC_FMI2_H
#define NGRC_FMI2_H

#include <stddef.h>

typedef void *fmi2Component;
typedef void *fmi2FMUstate;
typedef unsigned int fmi2ValueReference;
typedef int fmi2Boolean;

typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;
typedef enum {
  fmi2DoStepStatus,
  fmi2PendingStatus,
  fmi2LastSuccessfulTime,
  fmi2Terminated
} fmi2StatusKind;

typedef void (*fmi2Logger)(void *environment, const char *instanceName, fmi2Status status,
                           const char *category, const char *format, ...);

typedef struct {
  fmi2Logger logger;
  void *(*allocateMemory)(size_t count, size_t size);
  void (*freeMemory)(void *memory);
  void (*stepFinished)(void *environment, fmi2Status status);
  void *componentEnvironment;
} fmi2CallbackFunctions;

typedef struct {
  fmi2Boolean newDiscreteStatesNeeded;
  fmi2Boolean terminateSimulation;
  fmi2Boolean nominalsOfContinuousStatesChanged;
  fmi2Boolean valuesOfContinuousStatesChanged;
  fmi2Boolean nextEventTimeDefined;
  double nextEventTime;
} fmi2EventInfo;

#if defined(_WIN32) || defined(__CYGWIN__)
#define FMI_EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define FMI_EXPORT __attribute__((visibility("default")))
#else
#define FMI_EXPORT
#endif

/*
 * A host that builds the sources may define FMI2_FUNCTION_PREFIX. Without it the functions have
 * their plain names, and where the compiler allows, also the names that the standard gives to
 * source code: with the model identifier in front.
 */
#define FMI_JOIN_TOKENS(prefix, name) prefix##name
#define FMI_JOIN(prefix, name) FMI_JOIN_TOKENS(prefix, name)
#ifdef FMI2_FUNCTION_PREFIX
#define FMI(name) FMI_JOIN(FMI2_FUNCTION_PREFIX, name)
#else
#define FMI(name) name
#if defined(FMI_MODEL_PREFIX) && defined(__ELF__) && !defined(FMI2_OVERRIDE_FUNCTION_PREFIX)
#define FMI_ALIAS(name) \
  FMI_EXPORT __typeof__(name) FMI_JOIN(FMI_MODEL_PREFIX, name) __attribute__((alias(#name)));
#endif
#endif

#endif
