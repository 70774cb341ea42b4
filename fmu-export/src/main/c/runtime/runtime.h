/* A controller, free of FMI. It mirrors TransitionController and TrackingController in controller-core. */
#ifndef NGRC_RUNTIME_RUNTIME_H
#define NGRC_RUNTIME_RUNTIME_H

#include <stddef.h>

/* The tables and scratch buffers of one instance. All that changes from step to step is the
   caller's array `state` of state_size doubles, so copying it saves the controller. */
typedef struct Runtime Runtime;

enum { PHASE_IDLE, PHASE_SYNCHRONISING, PHASE_TRANSITION, PHASE_HOLDING, PHASE_FAULT };

typedef struct {
  size_t settings; /* the inputs before the measurements: the gain, or the set points */
  size_t extras;   /* those after them: any applied commands, the limits, the detuning, the forecast */
  size_t applied;  /* how many of the extras are applied commands */
  size_t sensors, commands, references, estimates, state_size;
  double step;
  int recovers; /* whether a fault ends by itself */
} Shape;

typedef struct {
  int enabled;
  int delayed;  /* whether the commands are for the next sample, and not for this one */
  int at_event; /* whether the inputs are those from just before the sample */
} Timing;

/* Checks the checksum and every count and index. On failure: NULL and a static message. */
Runtime *runtime_load(const unsigned char *bytes, size_t size, const char **error);
void runtime_free(Runtime *runtime);

const Shape *runtime_shape(const Runtime *runtime);

void runtime_reset(const Runtime *runtime, double *state);

/* Whether a state from outside is safe to step. */
int runtime_state_valid(const Runtime *runtime, const double *state);

/* Takes the inputs at the start of a sample. The references and the estimates are for its end.
   Allocates nothing. */
void runtime_step(Runtime *runtime, double *state, const double *inputs, Timing timing);

/* The commands, followed by the references and the estimates. */
const double *runtime_outputs(const double *state);
int runtime_phase(const double *state);
int runtime_fault_code(const double *state);

/* How the last sample's solve ended, as a SolverStatus; -1 if the law solves nothing. */
int runtime_solver_status(const Runtime *runtime);

/* Why the phase is PHASE_FAULT, or NULL. */
const char *runtime_fault(const double *state);

/* What this controller does after a fault, as a sentence. */
const char *runtime_after_fault(const Runtime *runtime);

#endif
