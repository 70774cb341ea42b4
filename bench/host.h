/* The least that a host of an FMU must do, for timing from C. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../fmu-export/src/main/c/fmi/fmi2.h"

enum { MAX_WIRES = 8 };

typedef struct {
  fmi2Component instance;
  fmi2Status (*set)(fmi2Component, const fmi2ValueReference *, size_t, const double *);
  fmi2Status (*get)(fmi2Component, const fmi2ValueReference *, size_t, double *);
  fmi2Status (*step)(fmi2Component, double, double, fmi2Boolean);
  fmi2ValueReference inputs[MAX_WIRES], outputs[MAX_WIRES];
  size_t input_count, output_count;
  double values[MAX_WIRES];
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

/* `arguments` are the library, the GUID and the resource URI; the others are value references. */
static Model open_model(char **arguments, char **inputs, int input_count, char **outputs,
                        int output_count) {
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
  model.input_count = (size_t)input_count;
  model.output_count = (size_t)output_count;
  for (int i = 0; i < input_count; i++) model.inputs[i] = (fmi2ValueReference)atoi(inputs[i]);
  for (int i = 0; i < output_count; i++) model.outputs[i] = (fmi2ValueReference)atoi(outputs[i]);
  model.instance = instantiate("m", fmi2CoSimulation, arguments[1], arguments[2], &callbacks, 0, 0);
  require(model.instance && !enter(model.instance) && !leave(model.instance) &&
              !model.get(model.instance, model.outputs, model.output_count, model.values),
          "initialising");
  return model;
}

static void advance(Model *model, const double *inputs, long step, double size) {
  require(!model->set(model->instance, model->inputs, model->input_count, inputs) &&
              !model->step(model->instance, size * (double)step, size, 1) &&
              !model->get(model->instance, model->outputs, model->output_count, model->values),
          "stepping");
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}
