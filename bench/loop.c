/*
 * The closed loop as plain C, in Jacobi order. It prints the best nanoseconds per step, and then the
 * median and 99.9th percentile of the controller's set, step and get, with one clock reading in each.
 * Arguments, for the plant and then the controller: library, GUID, resource URI, and the value
 * references of four inputs and four outputs.
 */
#include "host.h"

enum { WIRES = 4, ARGUMENTS = 3 + 2 * WIRES, STEPS = 200000, ROUNDS = 20 };
static const double STEP = 0.05;

static Model open_wired(char **arguments) {
  return open_model(arguments, arguments + 3, WIRES, arguments + 3 + WIRES, WIRES);
}

static int ascending(const void *a, const void *b) {
  double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

int main(int count, char **arguments) {
  static double spans[STEPS];
  double rounds[ROUNDS], acting[WIRES];
  long step = 0;
  require(count == 1 + 2 * ARGUMENTS, "the arguments");
  Model plant = open_wired(arguments + 1), controller = open_wired(arguments + 1 + ARGUMENTS);
  for (int round = 0; round < ROUNDS; round++) {
    double start = nanoseconds();
    for (int i = 0; i < STEPS; i++, step++) {
      memcpy(acting, controller.values, sizeof acting);
      advance(&controller, plant.values, step, STEP);
      advance(&plant, acting, step, STEP);
    }
    rounds[round] = (nanoseconds() - start) / STEPS;
  }
  for (int i = 0; i < STEPS; i++, step++) {
    memcpy(acting, controller.values, sizeof acting);
    double start = nanoseconds();
    advance(&controller, plant.values, step, STEP);
    spans[i] = nanoseconds() - start;
    advance(&plant, acting, step, STEP);
  }
  qsort(rounds, ROUNDS, sizeof *rounds, ascending);
  qsort(spans, STEPS, sizeof *spans, ascending);
  printf("%g %g %g\n", rounds[0], spans[STEPS / 2], spans[STEPS - STEPS / 1000]);
  return 0;
}
