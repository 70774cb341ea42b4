/* The control law, free of FMI. It mirrors ReferenceLaw in controller-core. */
#ifndef NGRC_LAW_LAW_H
#define NGRC_LAW_LAW_H

#include <stddef.h>

/* The tables and scratch buffers of one instance. All that changes from step to step is the
   caller's array `state` of law_state_size doubles, so copying it saves the controller. */
typedef struct Law Law;

enum { LAW_IDLE, LAW_SYNCHRONISING, LAW_TRANSITION, LAW_HOLDING, LAW_FAULT };

/* Checks the checksum and every count and index. On failure: NULL and a static message. */
Law *law_load(const unsigned char *bytes, size_t size, const char **error);
void law_free(Law *law);

size_t law_sensors(const Law *law); /* measurements: all signals, or some of them */
size_t law_signals(const Law *law); /* references */
size_t law_commands(const Law *law);
size_t law_state_size(const Law *law);
double law_step_size(const Law *law);
double law_default_gain(const Law *law);

void law_reset(const Law *law, double *state);

/* Whether a state from outside is safe to step. */
int law_state_valid(const Law *law, const double *state);

/* Takes the law_sensors measurements at the start of a sample. The commands are for that sample,
   or with an output delay for the next; the reference is for its end. Allocates nothing. */
void law_step(Law *law, double *state, const double *y, int enable, int outputDelay, double gain);

const double *law_command(const Law *law, const double *state);
const double *law_reference(const Law *law, const double *state);
int law_phase(const double *state);

/* Why the phase is LAW_FAULT, or NULL. */
const char *law_fault(const double *state);

#endif
