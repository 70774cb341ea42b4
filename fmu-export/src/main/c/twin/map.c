#include "map.h"

#include <string.h>

void map_read(Reader *in, StepMap *m, int signals, int variables) {
  m->signals = signals;
  m->variables = variables;
  m->operations = reader_whole(in, 0, 1 << 20);
  m->features = reader_whole(in, 1, 1 << 16);
  m->slots = 1 + variables + m->operations;
  m->scaling = reader_table(in, variables, 2);
  m->operation = reader_allocate(in, m->operations, sizeof *m->operation);
  for (int i = 0; !in->failed && i < m->operations; i++) {
    m->operation[i].left = reader_whole(in, 0, variables + i);
    m->operation[i].right = reader_whole(in, 0, variables + i);
    m->operation[i].sum = reader_whole(in, 0, 1);
  }
  m->feature_slot = reader_wholes(in, m->features, 0, m->slots - 1);
  m->weights = reader_table(in, signals, m->features);
  m->variable = reader_scratch(in, variables);
  m->slot = reader_scratch(in, m->slots);
  m->adjoint = reader_scratch(in, m->slots);
}

BEGIN_INLINED

static void evaluate_features(StepMap *m) {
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

/* Several signals' sums at once hide the latency of each addition without changing its order. */
enum { TOGETHER = 4 };

static void weigh_features(const StepMap *m, int first, double change[TOGETHER]) {
  const double *weight[TOGETHER];
  for (int i = 0; i < TOGETHER; i++) {
    weight[i] = m->weights + (first + i < m->signals ? first + i : first) * m->features;
  }
  double a = 0, b = 0, c = 0, d = 0;
  for (int f = 0; f < m->features; f++) {
    double feature = m->slot[m->feature_slot[f]];
    a += weight[0][f] * feature;
    b += weight[1][f] * feature;
    if (m->signals > 2) {
      c += weight[2][f] * feature;
      d += weight[3][f] * feature;
    }
  }
  change[0] = a, change[1] = b, change[2] = c, change[3] = d;
}

void map_apply(StepMap *m, double *next) {
  double change[TOGETHER] = {0};
  evaluate_features(m);
  for (int first = 0; first < m->signals; first += TOGETHER) {
    weigh_features(m, first, change);
    for (int i = 0; i < TOGETHER; i++) {
      if (first + i < m->signals) next[first + i] = m->variable[first + i] + change[i];
    }
  }
}

END_INLINED

/* Reverse-mode differentiation. */
void map_jacobian(StepMap *m, double *jacobian) {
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
    double *row = jacobian + s * m->variables;
    for (int v = 0; v < m->variables; v++) row[v] = adjoint[1 + v] * m->scaling[2 * v + 1];
    row[s] += 1;
  }
}
