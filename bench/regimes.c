/*
 * A plant with four signals under requests for regimes, in Jacobi order. Standard input has a
 * request for each sample, as doubles. Standard output gets seven floats for each: the signals, the
 * phase, the fault, and the nanoseconds of the controller's set, step and get.
 * Arguments: the step; the plant's library, GUID, resource URI and four outputs; how many inputs it
 * takes, and those. Without more, the request is its one input. Otherwise the controller follows:
 * library, GUID, resource URI, phase, fault, the request, four measurements, and the commands.
 */
#include "host.h"

enum { SIGNALS = 4, SOURCE = 3 };

int main(int count, char **arguments) {
  require(count > 2 + SOURCE + SIGNALS, "the arguments");
  double size = atof(arguments[1]), inputs[1 + SIGNALS], acting[MAX_WIRES];
  char **own = arguments + 2, **counted = own + SOURCE + SIGNALS;
  int commands = atoi(*counted);
  char **other = counted + 1 + commands;
  int controlled = other < arguments + count, codes[2] = {0, 0};
  Model plant = open_model(own, counted + 1, commands, own + SOURCE, SIGNALS), controller = plant;
  fmi2Status (*get_integers)(fmi2Component, const fmi2ValueReference *, size_t, int *) = NULL;
  fmi2ValueReference coded[2] = {0, 0};
  if (controlled) {
    char **wires = other + SOURCE + 2;
    controller = open_model(other, wires, 1 + SIGNALS, wires + 1 + SIGNALS, commands);
    find(&get_integers, dlopen(other[0], RTLD_NOW), "fmi2GetInteger");
    for (int i = 0; i < 2; i++) coded[i] = (fmi2ValueReference)atoi(other[SOURCE + i]);
  }
  for (long step = 0; fread(inputs, sizeof *inputs, 1, stdin) == 1; step++) {
    float row[SIGNALS + 3] = {0};
    for (int s = 0; s < SIGNALS; s++) row[s] = (float)(inputs[1 + s] = plant.values[s]);
    if (!(plant.values[SIGNALS - 1] > 0.5)) break; /* the voltage has collapsed */
    if (controlled) {
      memcpy(acting, controller.values, sizeof acting);
      require(!get_integers(controller.instance, coded, 2, codes), "reading the phase");
      double start = nanoseconds();
      advance(&controller, inputs, step, size);
      row[SIGNALS + 2] = (float)(nanoseconds() - start);
    }
    row[SIGNALS] = (float)codes[0];
    row[SIGNALS + 1] = (float)codes[1];
    advance(&plant, controlled ? acting : inputs, step, size);
    require(fwrite(row, sizeof row, 1, stdout) == 1, "writing");
  }
  return 0;
}
