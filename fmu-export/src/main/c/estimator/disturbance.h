/* An extended Kalman filter with a disturbance on each signal. Mirrors DisturbanceFilter. */
#ifndef NGRC_ESTIMATOR_DISTURBANCE_H
#define NGRC_ESTIMATOR_DISTURBANCE_H

#include "../twin/driven.h"

typedef enum { READING_SOUND, READING_WILD, READING_MISSING } Reading;

typedef struct {
  int signal; /* -1 if the twin has no use for it */
  double variance, gate;
} FilterSensor;

typedef struct {
  DrivenModel *model;
  int sensors, size;
  FilterSensor *sensor;
  const double *start, *resting, *initial, *growth;
  double *scratch, *jacobian, *next;
  size_t started, wild, point, disturbances, estimate, covariance; /* places in the state */
} DisturbanceFilter;

void filter_read(Reader *in, DisturbanceFilter *filter, DrivenModel *model);
void filter_reset(const DisturbanceFilter *filter, double *state);
int filter_valid(const DisturbanceFilter *filter, const double *state);

/* Takes in the sensors, and then the measured inputs. */
Reading filter_measure(DisturbanceFilter *filter, double *state, const double *measured);

/* Moves on by one sample during which `command` acts. */
void filter_predict(DisturbanceFilter *filter, double *state, const double *command);

#endif
