/* Each signal's squared distance beyond its band, with the corner rounded off. Mirrors BandCost. */
#ifndef NGRC_LAW_TERMS_BAND_H
#define NGRC_LAW_TERMS_BAND_H

#include <math.h>

#include "../stage.h"

#define BAND_ROUNDING 0.002
#define BAND_FAR (-100)

static inline double band_beyond(const double *weights, const Stage *t, int s, int side) {
  return side * weights[s] * (t->next[s] - (side < 0 ? t->lower : t->upper)[s]);
}

static inline void band_cost(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    for (int side = -1; side <= 1; side += 2) {
      double beyond = band_beyond(weights, t, s, side);
      double excess = beyond > BAND_FAR ? (beyond + sqrt(beyond * beyond + BAND_ROUNDING)) / 2 : 0;
      t->signal_costs[s] += excess * excess;
    }
  }
}

static inline void band_by_signals(const double *weights, const Stage *t) {
  for (int s = 0; s < t->model->signals; s++) {
    for (int side = -1; side <= 1; side += 2) {
      double beyond = band_beyond(weights, t, s, side);
      if (!(beyond > BAND_FAR)) continue;
      double root = sqrt(beyond * beyond + BAND_ROUNDING);
      double excess = (beyond + root) / 2, slope = excess / root;
      t->slopes[s] += side * weights[s] * excess * slope;
      t->curvatures[s] += weights[s] * weights[s] *
                          (slope * slope + excess * BAND_ROUNDING / (2 * root * root * root));
    }
  }
}

#endif
