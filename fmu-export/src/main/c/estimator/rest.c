#include "rest.h"

#include <math.h>

static const double REST_STRIDE = 0.25, REST_DAMPING = 1e-4;

void rest_read(Reader *in, RestSearch *r, DrivenModel *m, const Limits *limits) {
  r->model = m;
  r->limits = limits;
  r->scales = reader_table(in, 1, m->signals + m->commands);
  r->changes = reader_table(in, 1, m->signals);
  boxqp_allocate(in, &r->qp, m->signals + m->commands);
  r->next = reader_scratch(in, m->size);
  r->jacobian = reader_scratch(in, m->signals * m->width);
  r->row = reader_scratch(in, m->signals + m->commands);
}

void rest_motion(RestSearch *r, const double *point, double *changes) {
  driven_advance(r->model, point, r->next);
  for (int s = 0; s < r->model->signals; s++) changes[s] = r->next[s] - point[s];
}

/* The elements of a point that are taps of a variable. */
typedef struct {
  int first, end, stride;
} TapRange;

static TapRange taps_of(const DrivenModel *m, int v) {
  return v < m->signals ? (TapRange){v, m->history, m->signals}
                        : (TapRange){m->history + v - m->signals, m->width, m->inputs};
}

void rest_step(RestSearch *r, double *point, const double *wanted, const int *loose) {
  DrivenModel *m = r->model;
  BoxQp *qp = &r->qp;
  int size = qp->size;
  driven_advance(m, point, r->next);
  driven_linearise(m, r->jacobian);
  clear_numbers(qp->hessian, size * size);
  clear_numbers(qp->gradient, size);
  for (int s = 0; s < m->signals; s++) {
    for (int v = 0; v < size; v++) {
      TapRange taps = taps_of(m, v);
      double slope = v == s ? -1 : 0;
      for (int i = taps.first; i < taps.end; i += taps.stride) slope += r->jacobian[s * m->width + i];
      r->row[v] = loose[v] ? slope * r->scales[v] / r->changes[s] : 0;
    }
    double residual = (r->next[s] - point[s] - wanted[s]) / r->changes[s];
    for (int v = 0; v < size; v++) {
      qp->gradient[v] += r->row[v] * residual;
      for (int w = 0; w < size; w++) qp->hessian[v * size + w] += r->row[v] * r->row[w];
    }
  }
  for (int v = 0; v < size; v++) {
    qp->hessian[v * size + v] += REST_DAMPING;
    qp->low[v] = -REST_STRIDE;
    qp->high[v] = REST_STRIDE;
    if (v >= m->signals && loose[v]) {
      Limit limit = r->limits->limit[v - m->signals];
      double now = point[taps_of(m, v).first];
      qp->low[v] = most_of(-REST_STRIDE, (limit.min - now) / r->scales[v]);
      qp->high[v] = least_of(REST_STRIDE, (limit.max - now) / r->scales[v]);
    }
  }
  if (!boxqp_solve(qp)) return;
  for (int v = 0; v < size; v++) {
    TapRange taps = taps_of(m, v);
    for (int i = taps.first; isfinite(qp->x[v]) && i < taps.end; i += taps.stride) {
      point[i] += qp->x[v] * r->scales[v];
    }
  }
}
