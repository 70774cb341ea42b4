#include "setpoints.h"

#include <math.h>

void setpoints_read(Reader *in, SetPoints *p, int signals) {
  reader_open(in, TAG_SET_POINTS);
  p->slide = reader_whole(in, 0, 1 << 20);
  p->count = reader_whole(in, 1, signals);
  p->tracked = reader_allocate(in, p->count, sizeof *p->tracked);
  for (int i = 0; !in->failed && i < p->count; i++) {
    p->tracked[i].signal = reader_whole(in, 0, signals - 1);
    p->tracked[i].reach = reader_number(in);
  }
  p->lower = reader_table(in, 1, signals);
  p->upper = reader_table(in, 1, signals);
}

int setpoints_valid(const SetPoints *p, const double *state) {
  return whole_within(state[p->at], 0, p->slide);
}

void setpoints_place(const SetPoints *p, const double *estimate, double *references) {
  for (int i = 0; i < p->count; i++) references[i] = estimate[p->tracked[i].signal];
}

void setpoints_idle(const SetPoints *p, double *state, const double *estimate, double *references) {
  state[p->at] = p->slide;
  setpoints_place(p, estimate, references);
}

int setpoints_follow(const SetPoints *p, double *state, const double *wanted,
                     const double *estimate, double *references, double *targets) {
  int finite = 1;
  double remaining = state[p->at], left = remaining > 1 ? 1 - 1.0 / remaining : 0;
  for (int i = 0; i < p->count; i++) {
    if (isfinite(wanted[i])) {
      references[i] = left * references[i] + (1 - left) * wanted[i];
    } else {
      finite = 0;
    }
    Tracked one = p->tracked[i];
    double now = estimate[one.signal];
    targets[one.signal] = clamp(references[i], now - one.reach, now + one.reach);
  }
  state[p->at] = remaining > 1 ? remaining - 1 : 0;
  return finite;
}
