/* The plant's state, measured or estimated by an extended Kalman filter: StateEstimator. */
#include <string.h>

#include "tables.h"

void estimator_start(const Law *law, double *state, double lead) {
    int n = law->model.signals, offset = law->model.size, size = offset + 1;
    int row = (int)state[AT_ROW];
    double *estimate = state + law->estimate_at, *covariance = state + law->covariance_at;
    for (int i = 0; i < offset; i++) {
        estimate[i] = track_between(law, track_of(law, state), row - i / n, lead, i % n);
    }
    estimate[offset] = 0;
    if (!law->filtered) return;
    memset(covariance, 0, (size_t)(size * size) * sizeof(double));
    for (int i = 0; i < offset; i++) covariance[i * size + i] = law->signal[i % n].doubt.start;
    covariance[offset * size + offset] = law->offset.start;
}

static void correct(Law *law, double *state, Sensor sensor, double measured) {
    int size = law->model.size + 1;
    double *estimate = state + law->estimate_at, *covariance = state + law->covariance_at;
    double *column = law->scratch;
    memcpy(column, covariance + sensor.signal * size, (size_t)size * sizeof(double));
    double total = column[sensor.signal] + sensor.variance;
    double innovation = measured - estimate[sensor.signal];
    for (int i = 0; i < size; i++) {
        double gain = column[i] / total;
        estimate[i] += gain * innovation;
        for (int j = 0; j < size; j++) covariance[i * size + j] -= gain * column[j];
    }
}

void estimator_measure(Law *law, double *state, const double *measured) {
    for (int k = 0; k < law->sensors; k++) {
        if (law->filtered) {
            correct(law, state, law->sensor[k], measured[k]);
        } else {
            state[law->estimate_at + (size_t)law->sensor[k].signal] = measured[k];
        }
    }
}

double estimator_squared_residual(const Law *law, const double *state, const double *measured) {
    const double *estimate = state + law->estimate_at;
    double sum = 0;
    for (int k = 0; k < law->sensors; k++) {
        double residual = (measured[k] - estimate[law->sensor[k].signal]) / law->sensor[k].slack;
        sum += residual * residual;
    }
    return sum;
}

static void multiply_and_transpose(const PlantModel *m, const double *from, double *to) {
    int n = m->signals, offset = m->size, size = offset + 1;
    for (int column = 0; column < size; column++) {
        for (int row = 0; row < n; row++) {
            const double *derivative = m->jacobian + row * m->variables;
            double sum = 0;
            for (int tap = 0; tap < m->taps; tap++) {
                for (int s = 0; s < n; s++) {
                    sum += *derivative++ * from[(tap * m->spacing * n + s) * size + column];
                }
            }
            to[column * size + row] = sum + *derivative * from[offset * size + column];
        }
        for (int row = n; row < offset; row++) {
            to[column * size + row] = from[(row - n) * size + column];
        }
        to[column * size + offset] = from[offset * size + column];
    }
}

void estimator_predict(Law *law, double *state, int needed) {
    PlantModel *m = &law->model;
    int offset = m->size, size = offset + 1;
    double *estimate = state + law->estimate_at, *covariance = state + law->covariance_at;
    if (!needed && !law->filtered) {
        twin_age(m, estimate);
        return;
    }
    twin_advance(m, estimate, state + AT_COMMAND);
    if (!law->filtered) return;
    twin_linearise(m);
    multiply_and_transpose(m, covariance, law->scratch);
    multiply_and_transpose(m, law->scratch, covariance);
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < i; j++) covariance[j * size + i] = covariance[i * size + j];
    }
    for (int s = 0; s < m->signals; s++) covariance[s * size + s] += law->signal[s].doubt.step;
    covariance[offset * size + offset] += law->offset.step;
}
