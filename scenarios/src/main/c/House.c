/* A room between radiators and heavy walls. The heat pump reaches 45% of Carnot's efficiency. */
#include "ode.h"

/* Heat capacities in J/K, the walls' loss in W/K, and the windows' area in m2. */
static const double ROOM = 4e6, WALLS = 4e7, RADIATORS = 1.5e6, WALL_LOSS = 60, WINDOWS = 6;

void ode_prepare(double *values) { (void)values; }

void ode_rates(const double *values, const double *state, double *rates) {
  double room = state[REF_T], walls = state[REF_Tw], radiators = state[REF_Tr];
  double outdoors = values[REF_Tout];
  double pumped = 1000 * values[REF_power] * 0.45 * radiators / (radiators - outdoors + 15);
  double radiated = values[REF_G] * (radiators - room), stored = values[REF_Gw] * (room - walls);
  double lost = values[REF_UA] * (room - outdoors) - WINDOWS * values[REF_sun];
  rates[REF_T] = (radiated - stored - lost) / ROOM;
  rates[REF_Tw] = (stored - WALL_LOSS * (walls - outdoors)) / WALLS;
  rates[REF_Tr] = (pumped - radiated) / RADIATORS;
}
