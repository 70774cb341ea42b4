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

void plant_read_section(Reader *in, int tag, PlantModel *model);
void plant_read(Reader *in, PlantModel *model);
void plant_nominal(const PlantModel *model, double parameter, double *command);

/* An estimate is `size` numbers and then the offset of the parameter. */
void plant_advance(PlantModel *model, double *estimate, const double *command);
void plant_age(const PlantModel *model, double *estimate);
/* After plant_advance, and map_jacobian into model->jacobian. */
double plant_by_command(const PlantModel *model, int signal, int actuator);

#endif
