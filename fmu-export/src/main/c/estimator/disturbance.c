#include "disturbance.h"

#include <math.h>

#include "kalman.h"

enum { FILTER_PATIENCE = 5 };
static const double FILTER_RUNAWAY = 1e10;

void filter_read(Reader *in, DisturbanceFilter *f, DrivenModel *m) {
  reader_open(in, TAG_DISTURBANCE_FILTER);
  f->model = m;
  f->size = m->history + m->signals;
  f->sensors = reader_whole(in, 1, 64);
  f->sensor = reader_allocate(in, f->sensors, sizeof *f->sensor);
  for (int k = 0; !in->failed && k < f->sensors; k++) {
    f->sensor[k].signal = reader_whole(in, -1, m->signals - 1);
    f->sensor[k].variance = reader_number(in);
    f->sensor[k].gate = reader_number(in);
  }
  f->start = reader_table(in, 1, m->signals);
  f->resting = reader_table(in, 1, m->inputs);
  f->initial = reader_table(in, 1, f->size);
  f->growth = reader_table(in, 1, f->size);
  f->scratch = reader_scratch(in, f->size * f->size);
  f->jacobian = reader_scratch(in, m->signals * m->width);
  f->next = reader_scratch(in, m->size);
  f->started = reader_claim(in, 1);
  f->wild = reader_claim(in, 1);
  f->point = reader_claim(in, m->width);
  f->disturbances = reader_claim(in, m->signals);
  f->estimate = reader_claim(in, f->size);
  f->covariance = reader_claim(in, f->size * f->size);
}

void filter_reset(const DisturbanceFilter *f, double *state) {
  const DrivenModel *m = f->model;
  double *point = state + f->point;
  for (int i = 0; i < m->width; i++) {
    point[i] = i < m->history ? f->start[i % m->signals] : f->resting[(i - m->history) % m->inputs];
  }
}

int filter_valid(const DisturbanceFilter *f, const double *state) {
  return whole_within(state[f->started], 0, 1) && whole_within(state[f->wild], 0, FILTER_PATIENCE);
}

static void reset_covariance(const DisturbanceFilter *f, double *covariance) {
  const DrivenModel *m = f->model;
  for (int i = 0; i < f->size; i++) {
    for (int j = 0; j < f->size; j++) {
      int shared = i < m->history && j < m->history && i % m->signals == j % m->signals;
      covariance[i * f->size + j] = shared || i == j ? f->initial[i] : 0;
    }
  }
}

static void start_filter(const DisturbanceFilter *f, double *state, const double *measured) {
  const DrivenModel *m = f->model;
  double *estimate = state + f->estimate;
  for (int i = 0; i < f->size; i++) estimate[i] = i < m->history ? f->start[i % m->signals] : 0;
  for (int k = 0; k < f->sensors; k++) {
    for (int i = f->sensor[k].signal; i >= 0 && i < m->history; i += m->signals) {
      estimate[i] = measured[k];
    }
  }
  reset_covariance(f, state + f->covariance);
  state[f->started] = 1;
}

static void publish_estimate(const DisturbanceFilter *f, double *state) {
  const double *estimate = state + f->estimate;
  copy_numbers(state + f->point, estimate, f->model->history);
  copy_numbers(state + f->disturbances, estimate + f->model->history, f->model->signals);
}

Reading filter_measure(DisturbanceFilter *f, double *state, const double *measured) {
  const DrivenModel *m = f->model;
  double *estimate = state + f->estimate, *point = state + f->point;
  int whole = 1, gated = 0;
  for (int k = 0; k < f->sensors; k++) whole &= f->sensor[k].signal < 0 || isfinite(measured[k]);
  if (whole && (state[f->started] == 0 || state[f->wild] >= FILTER_PATIENCE)) {
    start_filter(f, state, measured);
  }
  for (int k = 0; state[f->started] != 0 && k < f->sensors; k++) {
    FilterSensor sensor = f->sensor[k];
    if (sensor.signal < 0 || !isfinite(measured[k])) continue;
    if (fabs(measured[k] - estimate[sensor.signal]) <= sensor.gate) {
      kalman_correct(f->size, estimate, state + f->covariance, sensor.signal, measured[k],
                     sensor.variance, f->scratch);
    } else {
      gated = 1;
    }
  }
  state[f->wild] = gated ? clamp(state[f->wild] + 1, 0, FILTER_PATIENCE) : 0;
  for (int j = m->commands; j < m->inputs; j++) {
    double value = measured[f->sensors + j - m->commands];
    if (isfinite(value)) {
      point[m->size + j] = value;
    } else {
      whole = 0;
    }
  }
  if (state[f->started] != 0) publish_estimate(f, state);
  return !whole ? READING_MISSING : gated ? READING_WILD : READING_SOUND;
}

/* to = transpose(F * from), where F is the Jacobian of the estimate's step. */
static void propagate_covariance(const DisturbanceFilter *f, const double *from, double *to) {
  const DrivenModel *m = f->model;
  int size = f->size;
  for (int column = 0; column < size; column++) {
    for (int row = 0; row < m->signals; row++) {
      double sum = from[(m->history + row) * size + column];
      for (int i = 0; i < m->history; i++) {
        sum += f->jacobian[row * m->width + i] * from[i * size + column];
      }
      to[column * size + row] = sum;
    }
    for (int row = m->signals; row < size; row++) {
      to[column * size + row] = from[(row < m->history ? row - m->signals : row) * size + column];
    }
  }
}

void filter_predict(DisturbanceFilter *f, double *state, const double *command) {
  DrivenModel *m = f->model;
  double *point = state + f->point, *estimate = state + f->estimate;
  double *covariance = state + f->covariance;
  copy_numbers(point + m->size, command, m->commands);
  driven_advance(m, point, f->next);
  copy_numbers(point + m->history, f->next + m->history, m->size - m->history);
  if (state[f->started] == 0) return;
  driven_linearise(m, f->jacobian);
  for (int i = 0; i < m->history; i++) {
    estimate[i] = i < m->signals ? f->next[i] + estimate[m->history + i] : f->next[i];
    if (!isfinite(estimate[i])) state[f->started] = 0;
  }
  propagate_covariance(f, covariance, f->scratch);
  propagate_covariance(f, f->scratch, covariance);
  kalman_symmetrise(f->size, covariance);
  int bounded = 1;
  for (int i = 0; i < f->size; i++) {
    covariance[i * f->size + i] += f->growth[i];
    bounded &= covariance[i * f->size + i] <= FILTER_RUNAWAY * f->initial[i];
  }
  if (!bounded) reset_covariance(f, covariance);
  if (state[f->started] != 0) publish_estimate(f, state);
}
