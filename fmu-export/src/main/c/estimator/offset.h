/* The steady disturbance of a held signal, as the integral of its error. Mirrors OffsetEstimator. */
#ifndef NGRC_ESTIMATOR_OFFSET_H
#define NGRC_ESTIMATOR_OFFSET_H

#include "../runtime/sections.h"

typedef struct {
  int signal, sensor, actuators;
  double rate;
  const double *effects, *commands;
  size_t at; /* the offset, and how much of the last commands' effect the limits took away */
} OffsetEstimator;

void offset_read(Reader *in, OffsetEstimator *e, int signals, int sensors, int actuators);
void offset_start(const OffsetEstimator *e, double *state);
void offset_measure(const OffsetEstimator *e, double *state, const double *reference,
                    const double *estimate, const double *measured);
void offset_cancel(const OffsetEstimator *e, const double *state, double *wanted);
void offset_issued(const OffsetEstimator *e, double *state, const double *wanted,
                   const double *command);

#endif
