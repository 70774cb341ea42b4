/* The plant's state, measured or estimated by an extended Kalman filter. Mirrors StateEstimator. */
#ifndef NGRC_ESTIMATOR_STATE_H
#define NGRC_ESTIMATOR_STATE_H

#include "../twin/plant.h"

typedef struct {
  int signal;
  double variance, slack;
} StateSensor;

typedef struct {
  PlantModel *model;
  int filtered, sensors;
  const double *offset, *signal; /* each with its variance at the start and per step */
  StateSensor *sensor;
  double *scratch;
  size_t at; /* the estimate, and then its covariance */
} StateEstimator;

void estimator_read(Reader *in, StateEstimator *e, PlantModel *model);
void estimator_start(const StateEstimator *e, double *state);
void estimator_measure(StateEstimator *e, double *state, const double *measured);
double estimator_squared_residual(const StateEstimator *e, const double *state,
                                  const double *measured);
void estimator_predict(StateEstimator *e, double *state, const double *command, int needed);

#endif
