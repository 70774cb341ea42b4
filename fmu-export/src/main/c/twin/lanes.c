#include "lanes.h"

#include <string.h>

#if defined __GNUC__ && !defined __clang__ && __GNUC__ >= 8
#define EACH_LANE _Pragma("GCC ivdep") _Pragma("GCC unroll 4") for (int k = 0; k < LANES; k++)
#else
#define EACH_LANE for (int k = 0; k < LANES; k++)
#endif

void lanes_allocate(Reader *in, Lanes *l, const DrivenModel *m) {
  l->model = m;
  l->argument = reader_allocate(in, m->width, sizeof(Lane));
  l->excess = reader_allocate(in, m->width, sizeof(Lane));
  l->slot = reader_allocate(in, m->map.slots, sizeof(Lane));
  l->adjoint = reader_allocate(in, m->map.slots, sizeof(Lane));
  l->bounded_slope = reader_allocate(in, m->bounded_count, sizeof(Lane));
  l->jacobian = reader_allocate(in, m->signals * m->width, sizeof(Lane));
}

/* Spare lanes repeat the first point. */
static void load_lanes(Lanes *l, const double *points, int count) {
  const DrivenModel *m = l->model;
  const double *scaling = m->map.scaling;
  EACH_LANE l->slot[0].at[k] = 1;
  for (int v = 0; v < m->width; v++) {
    int differs = v >= m->signals && v < m->history;
    for (int k = 0; k < LANES; k++) {
      const double *point = points + (k < count ? k : 0) * m->width;
      double value = differs ? point[v - m->signals] - point[v] : point[v];
      double inside = clamp(value, m->low[v], m->high[v]);
      l->argument[v].at[k] = value;
      l->excess[v].at[k] = value - inside;
      l->slot[1 + v].at[k] = (inside - scaling[2 * v]) * scaling[2 * v + 1];
    }
  }
  for (int b = 0, v = m->width; b < m->bounded_count; b++, v++) {
    for (int k = 0; k < LANES; k++) {
      double x = l->argument[m->bounded[b].variable].at[k];
      l->slot[1 + v].at[k] = (bounded_value(m->bounded + b, x) - scaling[2 * v]) * scaling[2 * v + 1];
      l->bounded_slope[b].at[k] = bounded_slope(m->bounded + b, x);
    }
  }
}

static void evaluate_lanes(Lanes *l) {
  const StepMap *map = &l->model->map;
  for (int i = 0; i < map->operations; i++) {
    const Lane *a = l->slot + map->operation[i].left, *b = l->slot + map->operation[i].right;
    Lane *result = l->slot + 1 + map->variables + i;
    if (map->operation[i].sum) {
      EACH_LANE result->at[k] = a->at[k] + b->at[k];
    } else {
      EACH_LANE result->at[k] = a->at[k] * b->at[k];
    }
  }
}

/* Reverse-mode differentiation of one signal. Returns its change on the way. */
static Lane differentiate_lanes(Lanes *l, int signal) {
  const StepMap *map = &l->model->map;
  Lane change = {{0}};
  memset(l->adjoint, 0, (size_t)map->slots * sizeof(Lane));
  for (int f = 0; f < map->features; f++) {
    double weight = map->weights[signal * map->features + f];
    const Lane *feature = l->slot + map->feature_slot[f];
    Lane *adjoint = l->adjoint + map->feature_slot[f];
    EACH_LANE {
      change.at[k] += weight * feature->at[k];
      adjoint->at[k] = weight;
    }
  }
  for (int i = map->operations - 1; i >= 0; i--) {
    Operation op = map->operation[i];
    const Lane *weight = l->adjoint + 1 + map->variables + i;
    const Lane *a = l->slot + op.left, *b = l->slot + op.right;
    Lane *left = l->adjoint + op.left, *right = l->adjoint + op.right;
    if (op.sum) {
      EACH_LANE left->at[k] += weight->at[k];
      EACH_LANE right->at[k] += weight->at[k];
    } else {
      EACH_LANE left->at[k] += weight->at[k] * b->at[k];
      EACH_LANE right->at[k] += weight->at[k] * a->at[k];
    }
  }
  return change;
}

/* From the derivatives by the twin's variables to those by the elements of a point. */
static void chain_lanes(Lanes *l, int s, Lane change) {
  const DrivenModel *m = l->model;
  const double *slopes = m->slopes + s * m->width;
  Lane *row = l->jacobian + s * m->width, next;
  EACH_LANE next.at[k] = clamp(l->argument[s].at[k], m->low[s], m->high[s]) + change.at[k];
  for (int v = 0; v < m->width; v++) {
    double factor = m->map.scaling[2 * v + 1], slope = slopes[v];
    const Lane *excess = l->excess + v;
    EACH_LANE row[v].at[k] = l->adjoint[1 + v].at[k] * factor;
    if (v == s) {
      EACH_LANE row[v].at[k] += 1;
    }
    EACH_LANE {
      next.at[k] += slope * excess->at[k];
      row[v].at[k] = excess->at[k] != 0 ? slope : row[v].at[k];
    }
  }
  for (int b = 0, v = m->width; b < m->bounded_count; b++, v++) {
    double factor = m->map.scaling[2 * v + 1];
    Lane *to = row + m->bounded[b].variable;
    EACH_LANE to->at[k] += l->adjoint[1 + v].at[k] * factor * l->bounded_slope[b].at[k];
  }
  for (int k = 0; k < LANES; k++) {
    if (next.at[k] < m->floors[s] || next.at[k] > m->ceilings[s]) {
      for (int v = 0; v < m->width; v++) row[v].at[k] = 0;
    }
  }
  for (int v = 0; v < m->history; v++) {
    if (v >= m->signals) {
      EACH_LANE row[v].at[k] = -row[v].at[k];
    }
    if (v + m->signals < m->history) {
      EACH_LANE row[v].at[k] += row[v + m->signals].at[k];
    }
  }
}

APART static void linearise_lanes(Lanes *l, const double *points, int count) {
  load_lanes(l, points, count);
  evaluate_lanes(l);
  for (int s = 0; s < l->model->signals; s++) chain_lanes(l, s, differentiate_lanes(l, s));
}

void lanes_linearise(Lanes *l, const double *points, int count) {
  linearise_lanes(l, points, count);
}
