/* Finds the commands and the unknown signals at which a twin rests. Mirrors RestSearch. */
#ifndef NGRC_ESTIMATOR_REST_H
#define NGRC_ESTIMATOR_REST_H

#include "../law/boxqp.h"
#include "../supervisor/actuators.h"
#include "../twin/driven.h"

enum { REST_STEPS = 16 };

typedef struct {
  DrivenModel *model;
  const Limits *limits;
  const double *scales, *changes;
  BoxQp qp;
  double *next, *jacobian, *row; /* scratch */
} RestSearch;

void rest_read(Reader *in, RestSearch *search, DrivenModel *model, const Limits *limits);

/* Stores by how much each signal changes in the sample after a point. */
void rest_motion(RestSearch *search, const double *point, double *changes);

/* Moves the variables that are `loose` towards a point whose motion is `wanted`. */
void rest_step(RestSearch *search, double *point, const double *wanted, const int *loose);

#endif
