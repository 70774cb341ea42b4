/* Dobson and Chiang's model of voltage collapse: a generator and an infinite bus feed one load. */
#include <math.h>

#include "ode.h"

/* The infinite bus and the load's capacitor, as their Thevenin equivalent. */
enum { THEVENIN_VOLTAGE = VARIABLE_COUNT, THEVENIN_ADMITTANCE };

void ode_prepare(double *values) {
  double ratio = values[REF_C] / values[REF_Y_0];
  double scale = sqrt(1 + ratio * ratio - 2 * ratio * cos(values[REF_theta_0]));
  values[THEVENIN_VOLTAGE] = values[REF_E_0] / scale;
  values[THEVENIN_ADMITTANCE] = values[REF_Y_0] * scale;
}

void ode_rates(const double *values, const double *state, double *rates) {
  double omega = state[REF_omega], delta = state[REF_delta], V = state[REF_V];
  double K_pw = values[REF_K_pw], K_pv = values[REF_K_pv];
  double K_qw = values[REF_K_qw], K_qv = values[REF_K_qv], K_qv2 = values[REF_K_qv2];

  double bus = values[THEVENIN_VOLTAGE] * values[THEVENIN_ADMITTANCE] * V;
  double generator = values[REF_E_m] * values[REF_Y_m] * V;
  double lead = state[REF_delta_m] - delta;
  double generated = generator * sin(lead);
  double P = generated - bus * sin(delta);
  /* The first term is positive. Printed with a minus, the system collapses in its first step. */
  double Q = bus * cos(delta) - (values[THEVENIN_ADMITTANCE] + values[REF_Y_m]) * V * V +
             generator * cos(lead);
  double surplusP = P - values[REF_P_0] - values[REF_P_1];
  double surplusQ = Q - values[REF_Q_0] - values[REF_Q1];

  rates[REF_delta_m] = omega;
  rates[REF_omega] = (values[REF_P_m] - values[REF_d_m] * omega - generated) / values[REF_M];
  rates[REF_delta] = (surplusQ - K_qv2 * V * V - K_qv * V) / K_qw;
  rates[REF_V] = (K_pw * K_qv2 * V * V + (K_pw * K_qv - K_qw * K_pv) * V + K_qw * surplusP -
                  K_pw * surplusQ) /
                 (values[REF_T] * K_qw * K_pv);
}
