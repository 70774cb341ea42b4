/*
 * The closed loop as plain C, in Jacobi order. It prints the best nanoseconds per step, and then the
 * median and 99.9th percentile of the controller's set, step and get, with one clock reading in each.
 * Arguments, for the plant and then the controller: library, GUID, resource URI, and the value
 * references of four inputs and four outputs.
 */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../fmu-export/src/main/c/fmi/fmi2.h"

enum { WIRES = 4, ARGUMENTS = 3 + 2 * WIRES, STEPS = 200000, ROUNDS = 20 };
static const double STEP = 0.05;

typedef struct {
  fmi2Component instance;
  fmi2Status (*set)(fmi2Component, const fmi2ValueReference *, size_t, const double *);
  fmi2Status (*get)(fmi2Component, const fmi2ValueReference *, size_t, double *);
  fmi2Status (*step)(fmi2Component, double, double, fmi2Boolean);
  fmi2ValueReference inputs[WIRES], outputs[WIRES];
  double values[WIRES];
} Model;

static void require(int holds, const char *what) {
  if (!holds) {
    fprintf(stderr, "failed: %s\n", what);
    exit(1);
  }
}

static void find(void *function, void *library, const char *name) {
  void *address = dlsym(library, name);
  require(address != NULL, name);
  memcpy(function, &address, sizeof address);
}

static Model open_model(char **arguments) {
  static const fmi2CallbackFunctions callbacks = {NULL, calloc, free, NULL, NULL};
  fmi2Component (*instantiate)(const char *, fmi2Type, const char *, const char *,
                               const fmi2CallbackFunctions *, fmi2Boolean, fmi2Boolean);
  fmi2Status (*enter)(fmi2Component), (*leave)(fmi2Component);
  Model model;
  void *library = dlopen(arguments[0], RTLD_NOW);
  require(library != NULL, arguments[0]);
  find(&instantiate, library, "fmi2Instantiate");
  find(&enter, library, "fmi2EnterInitializationMode");
  find(&leave, library, "fmi2ExitInitializationMode");
  find(&model.set, library, "fmi2SetReal");
  find(&model.get, library, "fmi2GetReal");
  find(&model.step, library, "fmi2DoStep");
  for (int i = 0; i < WIRES; i++) {
    model.inputs[i] = (fmi2ValueReference)atoi(arguments[3 + i]);
    model.outputs[i] = (fmi2ValueReference)atoi(arguments[3 + WIRES + i]);
  }
  model.instance = instantiate("m", fmi2CoSimulation, arguments[1], arguments[2], &callbacks, 0, 0);
  require(model.instance && !enter(model.instance) && !leave(model.instance) &&
              !model.get(model.instance, model.outputs, WIRES, model.values),
          "initialising");
  return model;
}

static void advance(Model *model, const double *inputs, long step) {
  require(!model->set(model->instance, model->inputs, WIRES, inputs) &&
              !model->step(model->instance, STEP * (double)step, STEP, 1) &&
              !model->get(model->instance, model->outputs, WIRES, model->values),
          "stepping");
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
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
  Model plant = open_model(arguments + 1), controller = open_model(arguments + 1 + ARGUMENTS);
  for (int round = 0; round < ROUNDS; round++) {
    double start = nanoseconds();
    for (int i = 0; i < STEPS; i++, step++) {
      memcpy(acting, controller.values, sizeof acting);
      advance(&controller, plant.values, step);
      advance(&plant, acting, step);
    }
    rounds[round] = (nanoseconds() - start) / STEPS;
  }
  for (int i = 0; i < STEPS; i++, step++) {
    memcpy(acting, controller.values, sizeof acting);
    double start = nanoseconds();
    advance(&controller, plant.values, step);
    spans[i] = nanoseconds() - start;
    advance(&plant, acting, step);
  }
  qsort(rounds, ROUNDS, sizeof *rounds, ascending);
  qsort(spans, STEPS, sizeof *spans, ascending);
  printf("%g %g %g\n", rounds[0], spans[STEPS / 2], spans[STEPS - STEPS / 1000]);
  return 0;
}
