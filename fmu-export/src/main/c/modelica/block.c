/* The controller as a Modelica external object, which a when-clause samples. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../runtime/runtime.h"
#include "block.h"

typedef struct {
  Runtime *runtime;
  double sampled_at;
  double states[]; /* the state, and then the state before the last sample */
} SampledBlock;

void *block_open(void) {
  const char *problem = NULL;
  size_t size = 0;
  const unsigned char *bytes = block_law(&size);
  Runtime *runtime = runtime_load(bytes, size, &problem);
  size_t numbers = runtime ? 2 * runtime_shape(runtime)->state_size : 0;
  SampledBlock *block = runtime ? malloc(sizeof *block + numbers * sizeof(double)) : NULL;
  if (!block) {
    runtime_free(runtime);
    ModelicaFormatError("cannot load the control law: %s\n", problem ? problem : "out of memory");
    return NULL;
  }
  block->runtime = runtime;
  block->sampled_at = NAN;
  runtime_reset(runtime, block->states);
  return block;
}

void block_close(void *object) {
  SampledBlock *block = object;
  if (block) runtime_free(block->runtime);
  free(block);
}

/* A tool may evaluate an event more than once, so a second call at one time replaces the first. */
void block_sample(void *object, double now, const double *inputs, int enabled, int delayed,
                  double *outputs) {
  SampledBlock *block = object;
  const Shape *shape = runtime_shape(block->runtime);
  double *state = block->states, *before = state + shape->state_size;
  int was_sound = !runtime_fault(state), again = now == block->sampled_at;
  memcpy(again ? state : before, again ? before : state, shape->state_size * sizeof *state);
  block->sampled_at = now;
  runtime_step(block->runtime, state, inputs, (Timing){enabled, delayed, 1});
  const double *shown = delayed ? before : state;
  outputs[0] = runtime_phase(shown);
  memcpy(outputs + 1, runtime_outputs(shown), shape->commands * sizeof *outputs);
  const double *references = runtime_outputs(before) + shape->commands;
  outputs += 1 + shape->commands;
  memcpy(outputs, references, shape->references * sizeof *outputs);
  outputs += shape->references;
  outputs[0] = runtime_fault_code(shown);
  memcpy(outputs + 1, references + shape->references, shape->estimates * sizeof *outputs);
  if (was_sound && runtime_fault(state)) {
    ModelicaFormatMessage("Controller fault at %.9g s: %s. %s.\n", now, runtime_fault(state),
                          runtime_after_fault(block->runtime));
  }
}
