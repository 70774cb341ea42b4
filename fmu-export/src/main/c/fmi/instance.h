/* One instance of an FMU. Nothing in this layer or in a model lives outside its instance. */
#ifndef NGRC_FMI_INSTANCE_H
#define NGRC_FMI_INSTANCE_H

#include "fmi2.h"
#include "variables.h"

/* The states of the standard's two state machines, as bits so that sets of them are masks. */
enum {
  MODE_INSTANTIATED = 1 << 0,
  MODE_INITIALIZATION = 1 << 1,
  MODE_EVENT = 1 << 2,
  MODE_CONTINUOUS = 1 << 3,
  MODE_STEPPING = 1 << 4,
  MODE_TERMINATED = 1 << 5,
  MODE_ERROR = 1 << 6,

  MODES_STARTING = MODE_INSTANTIATED | MODE_INITIALIZATION,
  MODES_RUNNING = MODE_EVENT | MODE_CONTINUOUS | MODE_STEPPING,
  MODES_ENDED = MODE_TERMINATED | MODE_ERROR,
  MODES_ALL = MODES_STARTING | MODES_RUNNING | MODES_ENDED
};

/* Rows of the table in calls.c, which says in which modes each call is allowed. */
typedef enum {
  CALL_ANY_TIME,
  CALL_BEFORE_INITIALIZATION,
  CALL_EXIT_INITIALIZATION,
  CALL_TERMINATE,
  CALL_SET,
  CALL_DO_STEP,
  CALL_GET_STATUS,
  CALL_ENTER_EVENT_MODE,
  CALL_IN_EVENT_MODE,
  CALL_IN_CONTINUOUS_MODE,
  CALL_SET_TIME,
  CALL_GET_CONTINUOUS,
  CALL_GET_NOMINALS
} Call;

typedef struct Model Model;

typedef struct {
  char *name;
  fmi2Type type;
  fmi2Logger logger;
  void *environment;
  Variables variables;
  Model *model;
  double stop_time; /* infinite if the host gave none */

  /* All that changes during a run, and so all that a saved state holds. */
  unsigned mode;
  double time;
  size_t size;    /* of values */
  double *values; /* the variables by value reference, then the model's private state */
} Instance;

#ifdef __GNUC__
#define PRINTF_LIKE __attribute__((format(printf, 2, 3)))
#else
#define PRINTF_LIKE
#endif

/* Whether `call` is allowed now. If not, the instance has failed and the reason is logged. */
int instance_allows(Instance *instance, Call call, const char *function);

const char *instance_mode_name(const Instance *instance);

/* Logs an error from which the instance goes on. */
void instance_log(const Instance *instance, const char *format, ...) PRINTF_LIKE;

/* Logs a fault of the model that is no error of the simulation. */
void instance_notify(const Instance *instance, const char *format, ...) PRINTF_LIKE;

/* Logs an error and puts the instance in MODE_ERROR. Returns fmi2Error. */
fmi2Status instance_fail(Instance *instance, const char *format, ...) PRINTF_LIKE;

/* Fails a call for a capability that the model description does not declare. */
fmi2Status instance_lacks(Instance *instance, const char *function);

#endif
