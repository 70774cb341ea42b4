#include "setpoints.h"

#include <math.h>

static const double BEHIND = 0.05, SET_POINT_ROUNDING = 1e-3, DETUNED_LAG = 4;

void setpoints_read(Reader *in, SetPoints *p, int signals) {
  reader_open(in, TAG_SET_POINTS);
  p->slide = reader_whole(in, 0, 1 << 20);
  p->count = reader_whole(in, 0, signals);
  p->tracked = reader_allocate(in, p->count, sizeof *p->tracked);
  for (int i = 0; !in->failed && i < p->count; i++) {
    int signal = reader_whole(in, 0, signals - 1);
    const double *v = reader_table(in, 1, 6);
    if (v) p->tracked[i] = (Tracked){signal, v[0], v[1], v[2], v[3], v[4], v[5]};
  }
  p->lower = reader_table(in, 1, signals);
  p->upper = reader_table(in, 1, signals);
}

int setpoints_valid(const SetPoints *p, const double *state) {
  return whole_within(state[p->at], -p->slide, p->slide);
}

void setpoints_idle(const SetPoints *p, double *state, const double *estimate, double *references,
                    int brisk) {
  state[p->at] = brisk ? -p->slide : p->slide;
  for (int i = 0; i < p->count; i++) references[i] = estimate[p->tracked[i].signal];
}

int setpoints_follow(const SetPoints *p, double *state, const double *wanted, double detune,
                     const double *estimate, double *references, double *targets) {
  int brisk = state[p->at] < 0;
  double remaining = fabs(state[p->at]), ratio = remaining > 1 ? 1 - 1.0 / remaining : 0;
  double left = most_of(brisk ? ratio * ratio * ratio : ratio, 1 - 1 / (1 + DETUNED_LAG * (detune - 1)));
  int fault = NO_FAULT;
  for (int i = 0; i < p->count; i++) {
    Tracked one = p->tracked[i];
    double now = estimate[one.signal], width = one.max - one.min;
    if (isfinite(wanted[i])) {
      double creep = fabs(now - references[i]) <= BEHIND * width || one.creep > width ? one.creep : 0;
      double low = most_of(one.lowest, least_of(one.min, references[i] - creep));
      double high = least_of(one.highest, most_of(one.max, references[i] + creep));
      references[i] = left * references[i] + (1 - left) * clamp(wanted[i], low, high);
      int outside = fabs(wanted[i] - clamp(wanted[i], one.min, one.max)) > SET_POINT_ROUNDING * width;
      fault = fault_or(fault, outside ? SET_POINT_OUT_OF_RANGE : NO_FAULT);
    } else {
      fault = BAD_SET_POINT;
    }
    targets[one.signal] = clamp(references[i], now - one.reach, now + one.reach);
  }
  state[p->at] = remaining > 1 ? state[p->at] + (brisk ? 1 : -1) : 0;
  return fault;
}
