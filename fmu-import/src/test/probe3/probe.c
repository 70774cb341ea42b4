/*
 * A test FMU of FMI 3.0 for both interfaces: x[i]' = -k[i] x[i] + u[i], for i up to n.
 *
 * `ticks` counts multiples of `period`, by time events; co-simulation returns early at each, or if
 * QUIET is defined leaves it to the importer to stop there. It discards a step longer than
 * `longest`, and ends the run at `endTime`. Each numeric type has an input, which its output
 * repeats. A call that the standard does not allow returns an error.
 */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK, WARNING, DISCARD, ERROR };
enum { TIME, N, X, DER_X, U, K, PERIOD, LONGEST, END_TIME, TICKS, RESOURCES, NAME, EVENTS, GAP };
enum { FIRST_ECHO = 20, MAX = 8 };
enum { INSTANTIATED, CONFIGURING, INITIALIZING, EVENT, STEP, CONTINUOUS };

#ifndef QUIET
#define QUIET 0
#endif

typedef void (*Log)(void *, int, const char *, const char *);

typedef struct {
  void *environment;
  Log log;
  bool eventMode, earlyReturn, setSinceStep;
  int mode;
  size_t n, binarySize;
  double r[GAP + 1][MAX];
  int32_t ticks, events;
  char echo[16][8], text[GAP][512], binary[16];
} Probe;

static int refuse(Probe *p, const char *why) {
  p->log(p->environment, ERROR, "test", why);
  return ERROR;
}

static int enter(Probe *p, bool allowed, int mode) {
  p->mode = mode;
  p->setSinceStep = false;
  return allowed ? OK : refuse(p, "wrong mode");
}

static size_t length(const Probe *p, unsigned reference) {
  return reference >= X && reference <= K ? p->n : 1;
}

static double nextTick(const Probe *p) { return (p->ticks + 1) * p->r[PERIOD][0]; }

static void update(Probe *p) {
  for (size_t i = 0; i < p->n; i++) p->r[DER_X][i] = -p->r[K][i] * p->r[X][i] + p->r[U][i];
  p->r[GAP][0] = pow(p->r[TIME][0] - 0.55, 2) - 1e-4;
}

void *fmi3InstantiateModelExchange(const char *name, const char *token, const char *resources,
                                   bool visible, bool logging, void *environment, Log log) {
  if (strcmp(token, "{probe3}") != 0) return NULL;
  Probe *p = calloc(1, sizeof *p);
  *p = (Probe){.environment = environment, .log = log, .n = 2};
  for (int i = 0; i < MAX; i++) p->r[K][i] = i + 1;
  p->r[PERIOD][0] = p->r[LONGEST][0] = p->r[END_TIME][0] = INFINITY;
  snprintf(p->text[RESOURCES], sizeof p->text[0], "%s", resources);
  snprintf(p->text[NAME], sizeof p->text[0], "%s", name);
  p->mode = INSTANTIATED;
  p->eventMode = true;
  return p;
}

void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources,
                                  bool visible, bool logging, bool eventMode, bool earlyReturn,
                                  const unsigned *references, size_t count, void *environment,
                                  Log log, void *intermediate) {
  Probe *p = fmi3InstantiateModelExchange(name, token, resources, visible, logging, environment, log);
  if (p) {
    p->eventMode = eventMode;
    p->earlyReturn = earlyReturn;
  }
  return p;
}

void fmi3FreeInstance(Probe *p) { free(p); }
int fmi3EnterConfigurationMode(Probe *p) { return enter(p, p->mode == INSTANTIATED, CONFIGURING); }
int fmi3ExitConfigurationMode(Probe *p) { return enter(p, p->mode == CONFIGURING, INSTANTIATED); }
int fmi3EnterEventMode(Probe *p) { p->events++; return enter(p, p->eventMode && p->mode > EVENT, EVENT); }
int fmi3EnterStepMode(Probe *p) { return enter(p, p->mode == EVENT, STEP); }
int fmi3EnterContinuousTimeMode(Probe *p) { return enter(p, p->mode == EVENT, CONTINUOUS); }

int fmi3EnterInitializationMode(Probe *p, bool a, double tolerance, double start, bool b, double stop) {
  p->r[TIME][0] = start;
  return enter(p, p->mode == INSTANTIATED, INITIALIZING);
}

int fmi3ExitInitializationMode(Probe *p) {
  return enter(p, p->mode == INITIALIZING, p->eventMode ? EVENT : STEP);
}

int fmi3GetFloat64(Probe *p, const unsigned *refs, size_t n, double *values, size_t total) {
  if (p->mode == STEP && p->setSinceStep) return refuse(p, "a get follows a set");
  update(p);
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < length(p, refs[i]); j++, total--) *values++ = p->r[refs[i]][j];
  return total == 0 ? OK : refuse(p, "wrong number of values");
}

int fmi3SetFloat64(Probe *p, const unsigned *refs, size_t n, const double *values, size_t total) {
  p->setSinceStep = true;
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < length(p, refs[i]); j++, total--) {
      if (isinf(*values) && refs[i] == U) return refuse(p, "#4# is 100% ##1");
      p->r[refs[i]][j] = *values++;
    }
  return total == 0 ? OK : refuse(p, "wrong number of values");
}

#define ECHO(Type, type) \
  int fmi3Get##Type(Probe *p, const unsigned *refs, size_t n, type *values, size_t total) { \
    while (n--) { \
      if (refs[n] >= FIRST_ECHO) memcpy(values + n, p->echo[(refs[n] - FIRST_ECHO) / 2], sizeof(type)); \
      else values[n] = (type)(refs[n] == N ? (int)p->n : refs[n] == TICKS ? p->ticks : p->events); \
    } \
    return OK; \
  } \
  int fmi3Set##Type(Probe *p, const unsigned *refs, size_t n, const type *values, size_t total) { \
    while (n--) { \
      if ((refs[n] == N) != (p->mode == CONFIGURING) || p->mode == CONTINUOUS) return refuse(p, "wrong mode"); \
      if (refs[n] == N) p->n = (size_t)values[n]; \
      else memcpy(p->echo[(refs[n] - FIRST_ECHO) / 2], values + n, sizeof(type)); \
    } \
    return OK; \
  }
ECHO(Float32, float)
ECHO(Int8, int8_t)
ECHO(UInt8, uint8_t)
ECHO(Int16, int16_t)
ECHO(UInt16, uint16_t)
ECHO(Int32, int32_t)
ECHO(UInt32, uint32_t)
ECHO(Int64, int64_t)
ECHO(UInt64, uint64_t)
ECHO(Boolean, bool)

int fmi3GetString(Probe *p, const unsigned *refs, size_t n, const char **values, size_t total) {
  values[0] = p->text[refs[0]];
  return OK;
}

int fmi3GetBinary(Probe *p, const unsigned *refs, size_t n, size_t *sizes, const char **values, size_t total) {
  sizes[0] = p->binarySize;
  values[0] = p->binary;
  return OK;
}

int fmi3SetBinary(Probe *p, const unsigned *refs, size_t n, const size_t *sizes, const char **values, size_t total) {
  memcpy(p->binary, values[0], p->binarySize = sizes[0]);
  return OK;
}

int fmi3UpdateDiscreteStates(Probe *p, bool *again, bool *terminate, bool *nominals, bool *states,
                             bool *hasNext, double *next) {
  if (p->r[TIME][0] >= nextTick(p) - 1e-12) p->ticks++;
  *again = *terminate = *nominals = *states = false;
  *next = nextTick(p);
  *hasNext = isfinite(*next);
  return p->mode == EVENT ? OK : refuse(p, "wrong mode");
}

/* The exact solution. */
int fmi3DoStep(Probe *p, double time, double size, bool final, bool *event, bool *terminate,
               bool *early, double *reached) {
  if (p->mode != STEP || fabs(time - p->r[TIME][0]) > 1e-9) return refuse(p, "wrong mode or time");
  if (size > p->r[LONGEST][0]) return DISCARD;
  *reached = fmin(time + size, p->r[END_TIME][0]);
  if (p->earlyReturn && !QUIET) *reached = fmin(*reached, nextTick(p));
  for (size_t i = 0; i < p->n; i++) {
    double rest = p->r[U][i] / p->r[K][i];
    p->r[X][i] = rest + (p->r[X][i] - rest) * exp(-p->r[K][i] * (*reached - time));
  }
  p->r[TIME][0] = *reached;
  *early = *reached < time + size;
  *terminate = *reached >= p->r[END_TIME][0];
  *event = p->eventMode && !QUIET && *reached >= nextTick(p) - 1e-12;
  while (!p->eventMode && *reached >= nextTick(p) - 1e-12) p->ticks++;
  p->setSinceStep = false;
  return OK;
}

int fmi3SetTime(Probe *p, double time) { p->r[TIME][0] = time; return OK; }

int fmi3SetContinuousStates(Probe *p, const double *x, size_t n) {
  memcpy(p->r[X], x, n * sizeof *x);
  return n == p->n && p->mode == CONTINUOUS ? OK : ERROR;
}

#define VECTOR(Name, reference) \
  int Name(Probe *p, double *values, size_t n) { \
    update(p); \
    memcpy(values, p->r[reference], n * sizeof *values); \
    return n == length(p, reference) ? OK : ERROR; \
  }
VECTOR(fmi3GetContinuousStates, X)
VECTOR(fmi3GetContinuousStateDerivatives, DER_X)
VECTOR(fmi3GetEventIndicators, GAP)
