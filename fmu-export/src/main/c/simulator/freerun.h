/* A twin of either kind that runs by itself under given inputs. Mirrors Simulator. */
#ifndef NGRC_SIMULATOR_FREERUN_H
#define NGRC_SIMULATOR_FREERUN_H

#include "../twin/driven.h"
#include "../twin/plant.h"

/* A state is `size` doubles, of which the first are the present signals. */
typedef struct {
  int is_driven, signals, inputs, history, size;
  DrivenModel driven;
  PlantModel plant;
  const double *bounds;  /* the lowest and the highest value of each signal */
  const double *data;    /* the same for the data, of each signal and then each input */
  const double *anchors; /* each the first input's value, and then `history` samples */
  int anchor_count, approach_steps, settling_steps;
  double *point, *held, *tried; /* scratch */
} FreeRun;

void freerun_read(Reader *in, FreeRun *run);

/* The state of a plant that has stayed at these signals under these inputs. */
void freerun_rest(const FreeRun *run, double *state, const double *signals, const double *inputs);

/* The motion that these inputs lead to. Returns 0 if the twin diverges from every anchor. */
int freerun_settle(FreeRun *run, double *state, const double *inputs);

/* Whether a signal or an input is beyond the twin's data. */
int freerun_outside(const FreeRun *run, const double *state, const double *inputs);

/* Advances by one sample. Returns 0 if the twin has diverged. */
int freerun_step(FreeRun *run, double *state, const double *inputs);

#endif
