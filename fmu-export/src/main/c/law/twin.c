/* One step of the twin with its actuators, and the twin's Jacobian: PlantModel and StepMap. */
#include <string.h>

#include "tables.h"

static void evaluate_features(PlantModel *m) {
    double *slot = m->slot;
    slot[0] = 1;
    for (int v = 0; v < m->variables; v++) {
        slot[1 + v] = (m->variable[v] - m->scaling[2 * v]) * m->scaling[2 * v + 1];
    }
    for (int i = 0; i < m->operations; i++) {
        double a = slot[m->operation[i].left], b = slot[m->operation[i].right];
        slot[1 + m->variables + i] = m->operation[i].sum ? a + b : a * b;
    }
}

static void evaluate_terms(PlantModel *m) {
    int at = 0;
    if (at < m->terms) m->term[at++] = 1;
    for (int i = 0; i < m->signals && at < m->terms; i++) {
        m->term[at++] = (m->variable[i] - m->usual[2 * i]) / m->usual[2 * i + 1];
    }
    for (int i = 1; at < m->terms; i++) {
        for (int j = 1; j <= i && at < m->terms; j++) m->term[at++] = m->term[i] * m->term[j];
    }
}

static double direct_effect(const PlantModel *m, int signal, int actuator) {
    const double *weight = m->effect + (size_t)(signal * m->commands + actuator) * (size_t)m->terms;
    double sum = 0;
    for (int i = 0; i < m->terms; i++) sum += weight[i] * m->term[i];
    return sum;
}

/* Several signals' sums at once hide the latency of each addition without changing its order. */
enum { TOGETHER = 4 };

static void weigh_features(const PlantModel *m, int first, double change[TOGETHER]) {
    const double *weight[TOGETHER];
    for (int i = 0; i < TOGETHER; i++) {
        weight[i] = m->weights + (first + i < m->signals ? first + i : first) * m->features;
    }
    double a = 0, b = 0, c = 0, d = 0;
    for (int f = 0; f < m->features; f++) {
        double feature = m->slot[m->feature_slot[f]];
        a += weight[0][f] * feature;
        b += weight[1][f] * feature;
        c += weight[2][f] * feature;
        d += weight[3][f] * feature;
    }
    change[0] = a, change[1] = b, change[2] = c, change[3] = d;
}

void twin_age(const PlantModel *m, double *estimate) {
    memmove(estimate + m->signals, estimate, (size_t)(m->size - m->signals) * sizeof(double));
}

void twin_advance(PlantModel *m, double *estimate, const double *command) {
    int n = m->signals;
    for (int tap = 0; tap < m->taps; tap++) {
        for (int s = 0; s < n; s++) m->variable[tap * n + s] = estimate[tap * m->spacing * n + s];
    }
    for (int i = 0; i < m->inputs; i++) {
        m->variable[m->taps * n + i] = m->driver[i] < 0 ? m->resting[i] : command[m->driver[i]];
    }
    m->variable[m->taps * n] += estimate[m->size];
    twin_age(m, estimate);
    evaluate_terms(m);
    evaluate_features(m);
    double change[TOGETHER] = {0};
    for (int s = 0; s < n; s++) {
        if (s % TOGETHER == 0) weigh_features(m, s, change);
        double next = m->variable[s] + change[s % TOGETHER];
        for (int j = 0; j < m->commands; j++) {
            next += direct_effect(m, s, j) * (command[j] - m->neutral[j]);
        }
        estimate[s] = next;
    }
}

/* Reverse-mode differentiation at the last twin_advance: a row per signal. */
void twin_linearise(PlantModel *m) {
    double *adjoint = m->adjoint;
    for (int s = 0; s < m->signals; s++) {
        memset(adjoint, 0, (size_t)m->slots * sizeof(double));
        for (int f = 0; f < m->features; f++) {
            adjoint[m->feature_slot[f]] = m->weights[s * m->features + f];
        }
        for (int i = m->operations - 1; i >= 0; i--) {
            Operation op = m->operation[i];
            double weight = adjoint[1 + m->variables + i];
            adjoint[op.left] += op.sum ? weight : weight * m->slot[op.right];
            adjoint[op.right] += op.sum ? weight : weight * m->slot[op.left];
        }
        double *row = m->jacobian + s * m->variables;
        for (int v = 0; v < m->variables; v++) row[v] = adjoint[1 + v] * m->scaling[2 * v + 1];
        row[s] += 1;
    }
}
