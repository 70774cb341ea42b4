/*
 * A test FMU for both interfaces: x' = -k x + u, with a fault on request.
 *
 * Under model exchange there is a second state, z' = -stiffness (z - cos t) - sin t, whose solution
 * is cos t, and three kinds of event: x jumps to 1 when it falls below `floor`; `ticks` counts
 * multiples of `period`; and x jumps to 1 after an integrator step that ends below `stepFloor`.
 * Macros: OMIT_OPTIONAL, NEEDS_HELPER, NULL_ENVIRONMENT, PREFIXED and the LONGEST step.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef PREFIXED
#define FMI(name) probe_fmi2##name
#else
#define FMI(name) fmi2##name
#endif

#ifndef LONGEST
#define LONGEST INFINITY
#endif

enum { OK, WARNING, DISCARD, ERROR, FATAL };
enum { X, DER_X, U, K, FAULT_TIME, Z, DER_Z, STIFFNESS, FLOOR, PERIOD, STEP_FLOOR, LAST, REALS };
enum { STEPS, N, FAULT, TWICE_N, INSTANCES, BOUNCES, TICKS, INTEGERS };
enum { ON, WAS_ON, BOOLEANS };
enum { LABEL, RESOURCES, STRINGS };
enum { NONE = 1, WARN, STOP, REJECT, FAIL, DIE, ABORT, EXIT, SEGFAULT, HANG, CHATTER, SHOUT, SPAWN };
enum { INSTANTIATED, INITIALIZING, EVENT, CONTINUOUS };

typedef struct {
  void (*log)(void *, const char *, int, const char *, const char *, ...);
  void *(*allocate)(size_t, size_t);
  void (*release)(void *);
  void *stepFinished, *environment;
} Callbacks;

typedef struct {
  int again, terminate, nominalsChanged, statesChanged, hasNextTime;
  double nextTime;
} EventInfo;

typedef struct {
  const Callbacks *host;
  int exchange, mode, dead, logsErrors;
  double time, r[REALS];
  int i[INTEGERS], b[BOOLEANS];
  char s[STRINGS][512];
} Probe;

#ifdef NULL_ENVIRONMENT
#define LOG(p, status, ...) (p)->host->log(NULL, "probe", status, "test", __VA_ARGS__)
#else
#define LOG(p, status, ...) (p)->host->log((p)->host->environment, "probe", status, "test", __VA_ARGS__)
#endif

static int instances;
int helper(void);

static int fault(Probe *p, double time) {
  if (time < p->r[FAULT_TIME]) return OK;
  if (p->i[FAULT] != CHATTER) LOG(p, WARNING, "fault %d at %.2f in %s", p->i[FAULT], time, p->s[LABEL]);
  switch (p->i[FAULT]) {
    case WARN: return WARNING;
    case STOP: case REJECT: return DISCARD;
    case FAIL:
      if (p->logsErrors) LOG(p, ERROR, "#r3# and #i3# clash in #r99#");
      return ERROR;
    case DIE: p->dead = 1; return FATAL;
    case ABORT: fputs("giving up\n", stderr); abort();
    case EXIT: exit(0);
    case SEGFAULT: { int *volatile nowhere = NULL; *nowhere = 1; break; }
    case HANG: for (;;) sleep(1);
    case CHATTER: puts("chatter on stdout"); fflush(stdout); break;
    case SHOUT: LOG(p, WARNING, "%04997d%s", 0, "end"); break;
    case SPAWN: p->i[FAULT] = NONE; return system("sleep 600 >/dev/null 2>&1 & echo $!") ? ERROR : OK;
  }
  return OK;
}

static void update(Probe *p) {
  p->r[DER_X] = -p->r[K] * p->r[X] + p->r[U];
  p->r[DER_Z] = -p->r[STIFFNESS] * (p->r[Z] - cos(p->time)) - sin(p->time);
  p->i[INSTANCES] = instances;
}

static void latch(Probe *p) {
  p->i[TWICE_N] = 2 * p->i[N];
  p->b[WAS_ON] = p->b[ON];
}

void *FMI(Instantiate)(const char *name, int type, const char *guid, const char *resources,
                       const Callbacks *host, int visible, int logging) {
  Probe *p = host->allocate(1, sizeof *p);
  p->host = host;
  if (strcmp(guid, "{probe}") != 0) {
    LOG(p, ERROR, "wrong guid %s", guid);
    host->release(p);
    return NULL;
  }
  if (logging) LOG(p, OK, "instantiated %s", name);
  p->exchange = type == 0;
  p->r[X] = p->r[Z] = p->r[K] = 1;
  p->r[FAULT_TIME] = p->r[PERIOD] = INFINITY;
  p->r[FLOOR] = p->r[STEP_FLOOR] = -1e9;
  p->r[LAST] = 7;
  p->i[FAULT] = NONE;
#ifdef NEEDS_HELPER
  p->r[LAST] = helper();
#endif
  strcpy(p->s[LABEL], "probe");
  snprintf(p->s[RESOURCES], sizeof p->s[RESOURCES], "%s", resources);
  instances++;
  return p;
}

void FMI(FreeInstance)(Probe *p) {
  if (p->dead) abort();
  p->host->release(p);
}

int FMI(SetDebugLogging)(Probe *p, int on, size_t n, const char **categories) {
  LOG(p, OK, "fmi2SetDebugLogging");
  p->logsErrors = on && n == 1 && strcmp(categories[0], "logStatusError") == 0;
  return OK;
}

int FMI(SetupExperiment)(Probe *p, int a, double tolerance, double start, int b, double stop) {
  p->time = start;
  return OK;
}

int FMI(EnterInitializationMode)(Probe *p) { p->mode = INITIALIZING; return OK; }
int FMI(ExitInitializationMode)(Probe *p) { p->mode = EVENT; latch(p); return OK; }

static unsigned real(unsigned reference) { return reference == 4294967295u ? LAST : reference; }

int FMI(GetReal)(Probe *p, const unsigned *refs, size_t n, double *values) {
  update(p);
  while (n--) values[n] = p->r[real(refs[n])];
  return OK;
}

int FMI(SetReal)(Probe *p, const unsigned *refs, size_t n, const double *values) {
  while (n--) {
    if (refs[n] == K && p->mode == CONTINUOUS) return ERROR;
    if (refs[n] == U && isnan(values[n])) return ERROR;
    p->r[real(refs[n])] = values[n];
  }
  return OK;
}

#define ACCESS(Type, field) \
  int FMI(Get##Type)(Probe *p, const unsigned *refs, size_t n, int *values) { \
    update(p); \
    while (n--) values[n] = p->field[refs[n]]; \
    return OK; \
  } \
  int FMI(Set##Type)(Probe *p, const unsigned *refs, size_t n, const int *values) { \
    while (n--) p->field[refs[n]] = values[n]; \
    return p->mode == CONTINUOUS ? ERROR : OK; \
  }
ACCESS(Integer, i)
ACCESS(Boolean, b)

int FMI(GetString)(Probe *p, const unsigned *refs, size_t n, const char **values) {
  while (n--) values[n] = p->s[refs[n]];
  return OK;
}

int FMI(SetString)(Probe *p, const unsigned *refs, size_t n, const char **values) {
  while (n--) snprintf(p->s[refs[n]], sizeof p->s[0], "%s", values[n]);
  return OK;
}

/* One Euler step. */
int FMI(DoStep)(Probe *p, double time, double size, int final) {
  int status = fabs(time - p->time) > 1e-9 ? ERROR : fault(p, time);
  if (size > LONGEST) status = DISCARD;
  if (status == DISCARD) size /= 2;
  update(p);
  latch(p);
  p->r[X] += size * p->r[DER_X];
  p->i[STEPS]++;
  p->time = time + size;
  return status;
}

int FMI(GetFMUstate)(Probe *p, Probe **state) {
  if (!*state) *state = malloc(sizeof *p);
  **state = *p;
  return OK;
}

int FMI(SetFMUstate)(Probe *p, const Probe *state) { *p = *state; return OK; }
int FMI(FreeFMUstate)(Probe *p, Probe **state) { free(*state); *state = NULL; return OK; }

int FMI(GetBooleanStatus)(Probe *p, int kind, int *value) { *value = p->i[FAULT] == STOP; return OK; }
int FMI(GetRealStatus)(Probe *p, int kind, double *value) { *value = p->time; return OK; }

#ifndef OMIT_OPTIONAL
int FMI(Terminate)(Probe *p) { return OK; }

int FMI(SetTime)(Probe *p, double time) { p->time = time; return OK; }
int FMI(EnterEventMode)(Probe *p) { p->mode = EVENT; return OK; }
int FMI(EnterContinuousTimeMode)(Probe *p) { p->mode = CONTINUOUS; return OK; }

int FMI(NewDiscreteStates)(Probe *p, EventInfo *info) {
  if (p->mode != EVENT) return ERROR;
  memset(info, 0, sizeof *info);
  latch(p);
  if (p->r[X] <= p->r[FLOOR] || p->r[X] < p->r[STEP_FLOOR]) {
    p->r[X] = 1;
    p->i[BOUNCES]++;
    info->again = info->statesChanged = 1;
  }
  if (p->time >= (p->i[TICKS] + 1) * p->r[PERIOD]) p->i[TICKS]++;
  info->nextTime = (p->i[TICKS] + 1) * p->r[PERIOD];
  info->hasNextTime = isfinite(info->nextTime);
  return OK;
}

int FMI(CompletedIntegratorStep)(Probe *p, int final, int *event, int *terminate) {
  int status = fault(p, p->time);
  p->i[STEPS]++;
  *event = p->r[X] < p->r[STEP_FLOOR];
  *terminate = status == DISCARD && p->i[FAULT] == STOP;
  return *terminate ? OK : status;
}

int FMI(SetContinuousStates)(Probe *p, const double *x, size_t n) {
  p->r[X] = x[0];
  p->r[Z] = x[1];
  return p->mode == CONTINUOUS ? OK : ERROR;
}

#define PAIR(Name, first, second) \
  int FMI(Name)(Probe *p, double *values, size_t n) { \
    update(p); \
    values[0] = first; \
    values[1] = second; \
    return n == 2 ? OK : ERROR; \
  }
PAIR(GetContinuousStates, p->r[X], p->r[Z])
PAIR(GetDerivatives, p->r[DER_X], p->r[DER_Z])
PAIR(GetNominalsOfContinuousStates, 1, 1)

int FMI(GetEventIndicators)(Probe *p, double *values, size_t n) {
  values[0] = p->r[X] - p->r[FLOOR];
  return OK;
}
#endif
