/* Tells one sensor's bad readings from a real upset. Mirrors SensorCheck. */
#ifndef NGRC_SUPERVISOR_SENSORS_H
#define NGRC_SUPERVISOR_SENSORS_H

#include "../runtime/sections.h"
#include "faults.h"

typedef struct {
  double low, high, gate, limit, frozen;
  size_t at; /* its place in the state */
} SensorCheck;

void sensor_read(Reader *in, SensorCheck *check);
void sensor_reset(const SensorCheck *check, double *state);
int sensor_valid(const SensorCheck *check, const double *state);

/* Returns the reading's fault. `expected` and `anchor` may be NaN. */
int sensor_check(const SensorCheck *check, double *state, double value, double expected,
                 double anchor, int driven);

/* For how many samples in a row the readings have been left out. */
double sensor_unsound(const SensorCheck *check, const double *state);

/* Whether the last reading was believed against the estimate, which must then start from it. */
int sensor_restored(const SensorCheck *check, const double *state);

#endif
