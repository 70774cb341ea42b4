/* A transition's twin together with its actuators. Mirrors PlantModel. */
#ifndef NGRC_TWIN_PLANT_H
#define NGRC_TWIN_PLANT_H

#include "map.h"

typedef struct {
  StepMap map;
  int commands, taps, spacing, inputs, size, terms;
  const int *driver;
  const double *resting, *neutral, *effect;
  const double *usual;     /* mean and deviation of each signal */
  double *jacobian, *term; /* scratch */
} PlantModel;

void plant_read(Reader *in, PlantModel *model);

/* An estimate is `size` numbers and then the offset of the parameter. */
void plant_advance(PlantModel *model, double *estimate, const double *command);
void plant_age(const PlantModel *model, double *estimate);

#endif
