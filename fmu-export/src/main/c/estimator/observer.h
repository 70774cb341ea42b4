/* What a set-point controller believes of its plant. Mirrors Observer. */
#ifndef NGRC_ESTIMATOR_OBSERVER_H
#define NGRC_ESTIMATOR_OBSERVER_H

#include "../supervisor/sensors.h"
#include "disturbance.h"
#include "rest.h"

typedef struct {
  DisturbanceFilter filter;
  int count; /* of the checks: the sensors, and then the measured disturbances */
  SensorCheck *checks;
  RestSearch rest;
  int *loose; /* scratch, like `wanted` */
  double *wanted;
} Observer;

void observer_read(Reader *in, Observer *observer, DrivenModel *model, const Limits *limits);
void observer_reset(const Observer *observer, double *state);
int observer_valid(const Observer *observer, const double *state);

/* The most samples in a row for which any one sensor has been left out. */
double observer_unsound(const Observer *observer, const double *state);

/* Takes in the readings and returns their fault. It corrects `acting`, unless that is `known`. */
int observer_measure(Observer *observer, double *state, const double *measured,
                     const double *anchors, double *acting, int known);

#endif
