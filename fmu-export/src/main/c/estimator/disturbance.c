#include "disturbance.h"

#include <math.h>

#include "kalman.h"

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
  }
  f->start = reader_table(in, 1, m->signals);
  f->resting = reader_table(in, 1, m->inputs);
  f->initial = reader_table(in, 1, f->size);
  f->growth = reader_table(in, 1, f->size);
  f->scratch = reader_scratch(in, f->size * f->size);
  f->jacobian = reader_scratch(in, m->signals * m->width);
  f->next = reader_scratch(in, m->size);
  f->started = reader_claim(in, 1);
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
  return whole_within(state[f->started], 0, 1);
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

static void publish_estimate(const DisturbanceFilter *f, double *state) {
  const double *estimate = state + f->estimate;
  copy_numbers(state + f->point, estimate, f->model->history);
  copy_numbers(state + f->disturbances, estimate + f->model->history, f->model->signals);
}

void filter_start(const DisturbanceFilter *f, double *state, const double *measured) {
  const DrivenModel *m = f->model;
  double *estimate = state + f->estimate;
  for (int i = 0; i < f->size; i++) estimate[i] = i < m->history ? f->start[i % m->signals] : 0;
  for (int k = 0; k < f->sensors; k++) {
    for (int i = f->sensor[k].signal; i >= 0 && i < m->history; i += m->signals) {
      estimate[i] = measured[k];
    }
  }
  reset_covariance(f, state + f->covariance);
  publish_estimate(f, state);
  state[f->started] = 1;
}

void filter_correct(DisturbanceFilter *f, double *state, int sensor, double value) {
  kalman_correct(f->size, state + f->estimate, state + f->covariance, f->sensor[sensor].signal,
                 value, f->sensor[sensor].variance, f->scratch);
  publish_estimate(f, state);
}

void filter_adopt(const DisturbanceFilter *f, double *state) {
  double *estimate = state + f->estimate;
  copy_numbers(estimate, state + f->point, f->model->history);
  copy_numbers(estimate + f->model->history, state + f->disturbances, f->model->signals);
}

void filter_ahead(DisturbanceFilter *f, double *state, const double *command, double *result) {
  DrivenModel *m = f->model;
  double *point = state + f->point;
  copy_numbers(point + m->size, command, m->commands);
  copy_numbers(result + m->size, point + m->size, m->inputs);
  driven_advance(m, point, result);
  for (int s = 0; s < m->signals; s++) result[s] += state[f->disturbances + (size_t)s];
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
