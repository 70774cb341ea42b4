/*
 * Feeds a controller FMU the inputs of a recorded closed loop, several times over. It prints the
 * bytes that an instance holds, and then for each sample the least nanoseconds that its set, step
 * and get took, and the first output.
 * Arguments: library, GUID, resource URI, step, the first output's value reference, and those of
 * the inputs. Standard input has the inputs' values, sample by sample.
 */
#include "host.h"

#include <malloc.h>

enum { MAX_SAMPLES = 100000, REPEATS = 100 };

static size_t heap(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

int main(int count, char **arguments) {
  static double inputs[MAX_SAMPLES][MAX_WIRES], least[MAX_SAMPLES], outputs[MAX_SAMPLES];
  int wires = count - 6;
  long samples = 0;
  require(wires > 0 && wires <= MAX_WIRES, "the arguments");
  for (long i = 0; samples < MAX_SAMPLES && scanf("%lf", &inputs[samples][i % wires]) == 1;) {
    samples = ++i / wires;
  }
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    size_t before = heap();
    Model controller = open_model(arguments + 1, arguments + 6, wires, arguments + 5, 1);
    if (repeat == REPEATS - 1) printf("%zu 0\n", heap() - before);
    for (long n = 0; n < samples; n++) {
      double start = nanoseconds();
      advance(&controller, inputs[n], n, atof(arguments[4]));
      double span = nanoseconds() - start;
      if (repeat == 0 || span < least[n]) least[n] = span;
      outputs[n] = controller.values[0];
    }
  }
  for (long n = 0; n < samples; n++) printf("%g %.17g\n", least[n], outputs[n]);
  return 0;
}
