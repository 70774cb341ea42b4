#include "state.h"

#include <string.h>

#include "kalman.h"

enum { MAX_FILTERED_STATE = 256 };

void estimator_read(Reader *in, StateEstimator *e, PlantModel *m) {
  reader_open(in, TAG_STATE_ESTIMATOR);
  e->model = m;
  e->filtered = reader_whole(in, 0, m->size <= MAX_FILTERED_STATE);
  e->offset = reader_table(in, 1, 2);
  e->signal = reader_table(in, m->map.signals, 2);
  e->sensors = reader_whole(in, 1, m->map.signals);
  e->sensor = reader_allocate(in, e->sensors, sizeof *e->sensor);
  for (int k = 0; !in->failed && k < e->sensors; k++) {
    e->sensor[k].signal = reader_whole(in, 0, m->map.signals - 1);
    e->sensor[k].variance = reader_number(in);
    e->sensor[k].slack = reader_number(in);
  }
  int covariance = e->filtered ? (m->size + 1) * (m->size + 1) : 0;
  e->scratch = reader_scratch(in, covariance);
  e->at = reader_claim(in, m->size + 1 + covariance);
}

void estimator_start(const StateEstimator *e, double *state) {
  int n = e->model->map.signals, offset = e->model->size, size = offset + 1;
  double *estimate = state + e->at, *covariance = estimate + size;
  estimate[offset] = 0;
  if (!e->filtered) return;
  memset(covariance, 0, (size_t)(size * size) * sizeof(double));
  for (int i = 0; i < offset; i++) covariance[i * size + i] = e->signal[2 * (i % n)];
  covariance[offset * size + offset] = e->offset[0];
}

void estimator_measure(StateEstimator *e, double *state, const double *measured) {
  int size = e->model->size + 1;
  double *estimate = state + e->at;
  for (int k = 0; k < e->sensors; k++) {
    StateSensor sensor = e->sensor[k];
    if (e->filtered) {
      kalman_correct(size, estimate, estimate + size, sensor.signal, measured[k], sensor.variance,
                     e->scratch);
    } else {
      estimate[sensor.signal] = measured[k];
    }
  }
}

double estimator_squared_residual(const StateEstimator *e, const double *state,
                                  const double *measured) {
  const double *estimate = state + e->at;
  double sum = 0;
  for (int k = 0; k < e->sensors; k++) {
    double residual = (measured[k] - estimate[e->sensor[k].signal]) / e->sensor[k].slack;
    sum += residual * residual;
  }
  return sum;
}

static void multiply_and_transpose(const PlantModel *m, const double *from, double *to) {
  int n = m->map.signals, offset = m->size, size = offset + 1;
  for (int column = 0; column < size; column++) {
    for (int row = 0; row < n; row++) {
      const double *derivative = m->jacobian + row * m->map.variables;
      double sum = 0;
      for (int tap = 0; tap < m->taps; tap++) {
        for (int s = 0; s < n; s++) {
          sum += *derivative++ * from[(tap * m->spacing * n + s) * size + column];
        }
      }
      to[column * size + row] = sum + *derivative * from[offset * size + column];
    }
    for (int row = n; row < offset; row++) to[column * size + row] = from[(row - n) * size + column];
    to[column * size + offset] = from[offset * size + column];
  }
}

void estimator_predict(StateEstimator *e, double *state, const double *command, int needed) {
  PlantModel *m = e->model;
  int offset = m->size, size = offset + 1;
  double *estimate = state + e->at, *covariance = estimate + size;
  if (!needed && !e->filtered) {
    plant_age(m, estimate);
    return;
  }
  plant_advance(m, estimate, command);
  if (!e->filtered) return;
  map_jacobian(&m->map, m->jacobian);
  multiply_and_transpose(m, covariance, e->scratch);
  multiply_and_transpose(m, e->scratch, covariance);
  kalman_symmetrise(size, covariance);
  for (int s = 0; s < m->map.signals; s++) covariance[s * size + s] += e->signal[2 * s + 1];
  covariance[offset * size + offset] += e->offset[1];
}
