#include "bounded.h"

enum { SINE_TERMS = 10 };

static const double TURN = 6.283185307179586;

static double sine_of_turns(double turns) {
  double part = turns > -1e15 && turns < 1e15 ? turns - (double)(long long)turns : 0;
  part = part > 0.5 ? part - 1 : part < -0.5 ? part + 1 : part;
  part = part > 0.25 ? 0.5 - part : part < -0.25 ? -0.5 - part : part;
  double angle = TURN * part, sum = 1;
  for (int n = SINE_TERMS; n > 0; n--) sum = 1 - sum * angle * angle / (2 * n * (2 * n + 1));
  return angle * sum;
}

double bounded_value(const BoundedFeature *f, double x) {
  double z = f->rate * (x - f->centre);
  if (f->is_sine) return sine_of_turns(z);
  return z > 3 ? 1 : z < -3 ? -1 : z * (27 + z * z) / (27 + 9 * z * z);
}

double bounded_slope(const BoundedFeature *f, double x) {
  double z = f->rate * (x - f->centre);
  if (f->is_sine) return f->rate * TURN * sine_of_turns(z + 0.25);
  double root = (9 - z * z) / (9 + 3 * z * z);
  return root > 0 ? f->rate * root * root : 0;
}
