/* The plant's state, measured or estimated by an extended Kalman filter: StateEstimator. */
#include <string.h>

#include "tables.h"

void estimator_start(const Law *law, double *state) {
    int n = law->model.signals, size = law->model.size, row = (int)state[AT_ROW];
    double *estimate = state + law->estimate_at, *covariance = state + law->covariance_at;
    for (int i = 0; i < size; i++) {
        estimate[i] = track_reference(law, track_of(law, state), row - i / n)[i % n];
    }
    if (!law->filtered) return;
    memset(covariance, 0, (size_t)(size * size) * sizeof(double));
    for (int i = 0; i < size; i++) covariance[i * size + i] = law->signal[i % n].start_variance;
}

static void correct(Law *law, double *state, Sensor sensor, double measured) {
    int size = law->model.size;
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

static void multiply_and_transpose(const PlantModel *m, const double *from, double *to) {
    int n = m->signals, size = m->size;
    for (int column = 0; column < size; column++) {
        for (int row = 0; row < n; row++) {
            const double *derivative = m->jacobian + row * m->variables;
            double sum = 0;
            for (int tap = 0; tap < m->taps; tap++) {
                for (int s = 0; s < n; s++) {
                    sum += *derivative++ * from[(tap * m->spacing * n + s) * size + column];
                }
            }
            to[column * size + row] = sum;
        }
        for (int row = n; row < size; row++) {
            to[column * size + row] = from[(row - n) * size + column];
        }
    }
}

void estimator_predict(Law *law, double *state, int needed) {
    PlantModel *m = &law->model;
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
    for (int i = 0; i < m->size; i++) {
        for (int j = 0; j < i; j++) covariance[j * m->size + i] = covariance[i * m->size + j];
    }
    for (int s = 0; s < m->signals; s++) {
        covariance[s * m->size + s] += law->signal[s].process_variance;
    }
}
