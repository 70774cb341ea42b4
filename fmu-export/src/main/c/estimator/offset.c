#include "offset.h"

void offset_read(Reader *in, OffsetEstimator *e, int signals, int sensors, int actuators) {
  reader_open(in, TAG_OFFSET_ESTIMATOR);
  e->actuators = actuators;
  e->signal = reader_whole(in, -1, signals - 1);
  e->sensor = reader_whole(in, -1, sensors - 1);
  e->rate = reader_number(in);
  e->effects = reader_table(in, 1, actuators);
  e->commands = reader_table(in, 1, actuators);
  e->at = reader_claim(in, 2);
}

void offset_start(const OffsetEstimator *e, double *state) { state[e->at] = state[e->at + 1] = 0; }

void offset_measure(const OffsetEstimator *e, double *state, const double *reference,
                    const double *estimate, const double *measured) {
  if (e->signal < 0) return;
  double error =
      reference[e->signal] - (e->sensor >= 0 ? measured[e->sensor] : estimate[e->signal]);
  if (state[e->at + 1] * error <= 0) state[e->at] += e->rate * error;
}

void offset_cancel(const OffsetEstimator *e, const double *state, double *wanted) {
  for (int j = 0; j < e->actuators; j++) wanted[j] += e->commands[j] * state[e->at];
}

void offset_issued(const OffsetEstimator *e, double *state, const double *wanted,
                   const double *command) {
  double withheld = 0;
  for (int j = 0; j < e->actuators; j++) withheld += e->effects[j] * (wanted[j] - command[j]);
  state[e->at + 1] = withheld;
}
