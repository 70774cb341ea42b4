/* A stirred tank in which an exothermic first-order reaction runs, cooled through its jacket. */
#include <math.h>

#include "ode.h"

void ode_prepare(double *values) { (void)values; }

void ode_rates(const double *values, const double *state, double *rates) {
  double concentration = state[REF_Ca], temperature = state[REF_T];
  double exchange = values[REF_q] / values[REF_V];
  double capacity = values[REF_rho] * values[REF_Cp];
  double reaction = values[REF_k0] * exp(-values[REF_ER] / temperature) * concentration;
  double cooling = values[REF_UA] / values[REF_V] * (values[REF_Tc] - temperature);
  rates[REF_Ca] = exchange * (values[REF_Caf] - concentration) - reaction;
  rates[REF_T] = exchange * (values[REF_Tf] - temperature) +
                 (values[REF_dH] * reaction + cooling) / capacity;
}
