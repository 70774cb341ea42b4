/* Greitzer's model of surge: a compressor fills a plenum, which empties through a throttle. */
#include <math.h>

#include "ode.h"

void ode_prepare(double *values) { (void)values; }

void ode_rates(const double *values, const double *state, double *rates) {
  double flow = state[REF_flow], pressure = state[REF_pressure];
  double u = flow / values[REF_W] - 1;
  double rise = values[REF_psi_0] + values[REF_H] * (1 + 1.5 * u - 0.5 * u * u * u);
  double outflow = values[REF_throttle] * copysign(sqrt(fabs(pressure)), pressure);
  rates[REF_flow] = values[REF_B] * (rise - pressure);
  rates[REF_pressure] = (flow - outflow) / values[REF_B];
}
