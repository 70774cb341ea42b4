#include "ode.h"

void ode_prepare(double *values) { (void)values; }

void ode_rates(const double *values, const double *state, double *rates) {
  double x = state[REF_x], y = state[REF_y], z = state[REF_z];
  rates[REF_x] = values[REF_sigma] * (y - x);
  rates[REF_y] = x * (values[REF_rho] - z) - y;
  rates[REF_z] = x * y - values[REF_beta] * z;
}
