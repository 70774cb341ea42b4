/* An extended Kalman filter with a disturbance on each signal. Mirrors DisturbanceFilter. */
#ifndef NGRC_ESTIMATOR_DISTURBANCE_H
#define NGRC_ESTIMATOR_DISTURBANCE_H

#include "../twin/driven.h"

typedef struct {
  int signal; /* -1 if the twin has no use for it */
  double variance;
} FilterSensor;

typedef struct {
  DrivenModel *model;
  int sensors, size;
  FilterSensor *sensor;
  const double *start, *resting, *initial, *growth;
  double *scratch, *jacobian, *next;
  size_t started, point, disturbances, estimate, covariance; /* places in the state */
} DisturbanceFilter;

void filter_read(Reader *in, DisturbanceFilter *filter, DrivenModel *model);
void filter_reset(const DisturbanceFilter *filter, double *state);
int filter_valid(const DisturbanceFilter *filter, const double *state);

/* Starts afresh from the sensors' readings. */
void filter_start(const DisturbanceFilter *filter, double *state, const double *measured);

/* Takes in a sensor's reading. */
void filter_correct(DisturbanceFilter *filter, double *state, int sensor, double value);

/* Takes over what the caller has changed in the point and the disturbances. */
void filter_adopt(const DisturbanceFilter *filter, double *state);

/* Stores the point after one more sample, during which `command` acts. The estimate stays. */
void filter_ahead(DisturbanceFilter *filter, double *state, const double *command, double *result);

/* Moves on by one sample during which `command` acts. */
void filter_predict(DisturbanceFilter *filter, double *state, const double *command);

#endif
