/*
 * What JNA cannot do, or not quickly: a variadic logger, calls through function pointers that
 * allocate nothing, and whole blocks of co-simulation steps. Shim.java declares these functions.
 */
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef int64_t Address;
#define AS(type, address) ((type)(intptr_t)(address))

typedef void (*Sink)(void *, const char *, int, const char *, const char *);
typedef int (*Transfer)(void *, const unsigned *, size_t, void *);
typedef int (*DoStep)(void *, double, double, int);
typedef int (*TransferArrays)(void *, const unsigned *, size_t, void *, size_t);
typedef int (*DoStepWithResults)(void *, double, double, bool, bool *, bool *, bool *, double *);
typedef int (*SetTime)(void *, double);
typedef int (*Vector)(void *, double *, size_t);
typedef int (*CompletedStep)(void *, int, int *, int *);

static int goesOn(int status) { return status == 0 || status == 1; }

static Sink sink;

static void logger(void *environment, const char *instance, int status, const char *category,
                   const char *format, ...) {
  if (!format) return;
  va_list arguments;
  va_start(arguments, format);
  int length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  char *message = length < 0 ? NULL : malloc((size_t)length + 1);
  if (message) {
    va_start(arguments, format);
    vsnprintf(message, (size_t)length + 1, format, arguments);
    va_end(arguments);
  }
  sink(environment, instance, status, category, message ? message : format);
  free(message);
}

Address ngrcLogger(Sink receiver) {
  sink = receiver;
  return (intptr_t)logger;
}

int ngrcTransfer(Address function, Address component, Address references, int count,
                 Address values) {
  return AS(Transfer, function)(AS(void *, component), AS(unsigned *, references), (size_t)count,
                                AS(void *, values));
}

int ngrcDoStep(Address function, Address component, double time, double size) {
  return AS(DoStep, function)(AS(void *, component), time, size, 1);
}

int ngrcTransferArrays(Address function, Address component, Address references, int count,
                       Address values, int length) {
  return AS(TransferArrays, function)(AS(void *, component), AS(unsigned *, references),
                                      (size_t)count, AS(void *, values), (size_t)length);
}

/* Each result has a word of its own. */
int ngrcDoStepWithResults(Address function, Address component, double time, double size,
                          Address results) {
  return AS(DoStepWithResults, function)(AS(void *, component), time, size, true,
                                         AS(bool *, results), AS(bool *, results + 8),
                                         AS(bool *, results + 16), AS(double *, results + 24));
}

int ngrcSetTime(Address function, Address component, double time) {
  return AS(SetTime, function)(AS(void *, component), time);
}

int ngrcVector(Address function, Address component, Address values, int count) {
  return AS(Vector, function)(AS(void *, component), AS(double *, values), (size_t)count);
}

int ngrcCall(Address function, Address component, Address pointer) {
  if (!pointer) return AS(int (*)(void *), function)(AS(void *, component));
  return AS(int (*)(void *, void *), function)(AS(void *, component), AS(void *, pointer));
}

int ngrcSlopes(Address setTime, Address setStates, Address getSlopes, Address component,
               double time, Address values, int count) {
  int status = ngrcSetTime(setTime, component, time);
  if (goesOn(status)) status = ngrcVector(setStates, component, values, count);
  return goesOn(status) ? ngrcVector(getSlopes, component, values, count) : status;
}

int ngrcCompletedStep(Address function, Address component, Address flags) {
  int *results = AS(int *, flags);
  return AS(CompletedStep, function)(AS(void *, component), 1, results, results + 1);
}

/* Blocks of steps. NativeStepper.java writes these structures; Wiring.java explains frames. */

enum { SET_REAL, SET_INTEGER, SET_BOOLEAN, GET_REAL, GET_INTEGER, GET_BOOLEAN, DO_STEP };
enum { TIME, SIZE };

/* The head of a slot of InstanceStatus.java, which another process reads after a crash. */
typedef struct {
  volatile double time;
  volatile int64_t calls;
} InstanceStatus;

typedef struct {
  Address function, component, instance;
  int64_t kind;
  int64_t count; /* of variables, or of sub-steps */
  Address references, values;
  Address cells, addends; /* int32 offsets from the start of the frame; no addend is -1 */
} Call;

typedef struct {
  int64_t cell;
  double lower, upper;
} Guard;

typedef struct {
  int64_t completed, failedCall, status; /* the results */
  int64_t stride, callCount;
  Address calls;
  int64_t guardCount;
  Address guards;
} Block;

/* Java's cast, which unlike C's is defined for every double. */
static int toInteger(double value) {
  if (value != value) return 0;
  return value >= INT32_MAX ? INT32_MAX : value <= INT32_MIN ? INT32_MIN : (int)value;
}

static int transfer(const Call *call) {
  return AS(Transfer, call->function)(AS(void *, call->component), AS(unsigned *, call->references),
                                      (size_t)call->count, AS(void *, call->values));
}

static int set(const Call *call, const double *frame) {
  const int32_t *cells = AS(int32_t *, call->cells), *addends = AS(int32_t *, call->addends);
  for (int64_t i = 0; i < call->count; i++) {
    double value = addends[i] < 0 ? frame[cells[i]] : frame[cells[i]] + frame[addends[i]];
    if (call->kind == SET_REAL) {
      AS(double *, call->values)[i] = value;
    } else {
      AS(int *, call->values)[i] = call->kind == SET_BOOLEAN ? value != 0 : toInteger(value);
    }
  }
  return transfer(call);
}

static int get(const Call *call, double *frame) {
  const int32_t *cells = AS(int32_t *, call->cells);
  int status = transfer(call);
  for (int64_t i = 0; i < call->count; i++) {
    if (call->kind == GET_REAL) {
      frame[cells[i]] = AS(double *, call->values)[i];
    } else {
      int value = AS(int *, call->values)[i];
      frame[cells[i]] = call->kind == GET_BOOLEAN ? value != 0 : value;
    }
  }
  return status;
}

static int step(const Call *call, const double *frame) {
  InstanceStatus *instance = AS(InstanceStatus *, call->instance);
  double part = call->count == 1 ? frame[SIZE] : frame[SIZE] / (double)call->count;
  int status = 0;
  for (int64_t i = 0; i < call->count && goesOn(status); i++) {
    double from = frame[TIME] + (double)i * part;
    instance->time = from;
    status = AS(DoStep, call->function)(AS(void *, call->component), from, part, 1);
  }
  if (goesOn(status)) instance->time = frame[TIME] + frame[SIZE];
  return status;
}

static int perform(const Call *call, double *frame) {
  InstanceStatus *instance = AS(InstanceStatus *, call->instance);
  int64_t calls = instance->calls;
  instance->calls = calls + 1;
  int status = call->kind == DO_STEP   ? step(call, frame)
               : call->kind < GET_REAL ? set(call, frame)
                                       : get(call, frame);
  instance->calls = calls + 2;
  return status;
}

static int withinBounds(const Block *block, const double *frame) {
  const Guard *guards = AS(Guard *, block->guards);
  for (int64_t i = 0; i < block->guardCount; i++) {
    double value = frame[guards[i].cell];
    if (!(value >= guards[i].lower && value <= guards[i].upper)) return 0;
  }
  return 1;
}

void ngrcRunBlock(Address address, double *frames, int count) {
  Block *block = AS(Block *, address);
  const Call *calls = AS(Call *, block->calls);
  block->completed = block->status = 0;
  while (block->completed < count) {
    double *frame = frames + block->completed * block->stride;
    for (int64_t i = 0; i < block->callCount; i++) {
      int status = perform(&calls[i], frame);
      if (!goesOn(status)) {
        block->failedCall = i;
        block->status = status;
        return;
      }
    }
    block->completed++;
    if (!withinBounds(block, frame)) return;
  }
}
