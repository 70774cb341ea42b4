/* What a model implements to become an FMU. It keeps all that changes in instance->values. */
#ifndef NGRC_FMI_MODEL_H
#define NGRC_FMI_MODEL_H

#include "instance.h"

/*
 * Sets instance->model if it needs one, and the number of private doubles to keep after the
 * variables. Returns 0 after logging why the FMU cannot be instantiated.
 */
int model_open(Instance *instance, const char *resourceLocation, size_t *privateSize);

/* Also called with NULL, and after model_open has failed. */
void model_close(Model *model);

/* Computes initial outputs and private state from the parameters. May be called repeatedly. */
void model_initialize(Instance *instance);

/* Ends initialisation: the place to refuse parameters. */
fmi2Status model_start(Instance *instance);

/* Whether fixed parameters can still be set after initialisation, as OpenModelica's import does. */
int model_takes_parameters(const Instance *instance);

/* Co-simulation: advances from instance->time by `step`, which is positive and finite. */
fmi2Status model_step(Instance *instance, double step);

/* Model exchange: handles an event at instance->time. `info` arrives cleared. */
fmi2Status model_event(Instance *instance, fmi2EventInfo *info);

/* Model exchange: the host has stopped iterating an event. May fail the instance. */
void model_end_event(Instance *instance);

/* Updates the derivative variables from the states and inputs. */
void model_derivatives(Instance *instance);

/* Whether deserialised `values` of a started instance are safe to go on from. */
int model_accepts(const Instance *instance, const double *values);

#endif
