#include "boxqp.h"

void boxqp_allocate(Reader *in, BoxQp *qp, int size) {
  qp->size = size;
  qp->hessian = reader_scratch(in, size * size);
  qp->gradient = reader_scratch(in, size);
  qp->low = reader_scratch(in, size);
  qp->high = reader_scratch(in, size);
  qp->x = reader_scratch(in, size);
  qp->side = reader_allocate(in, size, sizeof *qp->side);
  qp->factor = reader_scratch(in, size * size);
  qp->step = reader_scratch(in, size);
}

BEGIN_INLINED

static double qp_slope(const BoxQp *qp, int i) {
  double sum = qp->gradient[i];
  for (int j = 0; j < qp->size; j++) sum += qp->hessian[i * qp->size + j] * qp->x[j];
  return sum;
}

/* LDL' of H, with the rows and columns of the identity for variables on a bound. */
static int qp_factorise(BoxQp *qp) {
  int n = qp->size;
  double *f = qp->factor;
  for (int i = 0; i < n; i++) {
    for (int j = 0; j <= i; j++) {
      double sum = qp->side[i] == 0 && qp->side[j] == 0 ? qp->hessian[i * n + j] : i == j;
      for (int k = 0; k < j; k++) sum -= f[i * n + k] * f[j * n + k] * f[k * n + k];
      f[i * n + j] = i == j ? sum : sum / f[j * n + j];
    }
    if (!(f[i * n + i] > 0)) return 0;
  }
  return 1;
}

void boxqp_solve_free(const BoxQp *qp, double *b) {
  int n = qp->size;
  for (int i = 0; i < n; i++) {
    if (qp->side[i] != 0) b[i] = 0;
    for (int j = 0; j < i; j++) b[i] -= qp->factor[i * n + j] * b[j];
  }
  for (int i = n - 1; i >= 0; i--) {
    b[i] /= qp->factor[i * n + i];
    for (int j = i + 1; j < n; j++) b[i] -= qp->factor[j * n + i] * b[j];
  }
}

static int qp_move_until_blocked(BoxQp *qp) {
  double share = 1;
  int blocking = -1;
  for (int i = 0; i < qp->size; i++) {
    double room = (qp->step[i] > 0 ? qp->high[i] : qp->low[i]) - qp->x[i];
    if (qp->step[i] != 0 && room / qp->step[i] < share) {
      share = room / qp->step[i];
      blocking = i;
    }
  }
  for (int i = 0; i < qp->size; i++) qp->x[i] += share * qp->step[i];
  if (blocking >= 0) {
    qp->side[blocking] = qp->step[blocking] > 0 ? 1 : -1;
    qp->x[blocking] = qp->step[blocking] > 0 ? qp->high[blocking] : qp->low[blocking];
  }
  return blocking >= 0;
}

/* Frees the first variable whose multiplier has the wrong sign. */
static int qp_release(BoxQp *qp) {
  for (int i = 0; i < qp->size; i++) {
    if (qp->side[i] * qp_slope(qp, i) > 0) {
      qp->side[i] = 0;
      return 1;
    }
  }
  return 0;
}

int boxqp_solve(BoxQp *qp) {
  for (int i = 0; i < qp->size; i++) {
    qp->x[i] = clamp(0, qp->low[i], qp->high[i]);
    qp->side[i] = 0;
  }
  for (int change = 0; change < 4 * qp->size; change++) {
    if (!qp_factorise(qp)) return 0;
    for (int i = 0; i < qp->size; i++) qp->step[i] = -qp_slope(qp, i);
    boxqp_solve_free(qp, qp->step);
    if (!qp_move_until_blocked(qp) && !qp_release(qp)) return 1;
  }
  return qp_factorise(qp);
}

END_INLINED
