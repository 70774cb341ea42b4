/* Loads law.bin, and passes each call on to the composition that it describes. */
#include <stdlib.h>
#include <string.h>

#include "composition.h"

static const char *const FAULT_TEXT[FAULTS] = {
    [BAD_MEASUREMENT] = "a measurement is not a finite number",
    [UNKNOWN_REGION] = "the plant has left the region that the twin knows",
    [TRACKING_LOST] = "the plant no longer follows the reference",
    [BAD_COMMAND] = "a command is not a finite number",
    [WILD_MEASUREMENT] = "a measurement has jumped farther than the plant can",
    [BAD_SET_POINT] = "a set point is not a finite number",
    [NO_PLAN] = "the law found no finite plan",
    [OFF_THE_ORBIT] = "the plant has not come to the motion that the open-loop switch starts from",
    [FROZEN_MEASUREMENT] = "a measurement stays the same, although the plant must have moved",
    [IMPOSSIBLE_MEASUREMENT] = "a measurement has a value that the plant cannot have",
    [SET_POINT_OUT_OF_RANGE] = "a set point is outside the designed range",
    [BAD_SETTING] = "a limit or detune is not a number, or a lower limit is above its upper one",
    [NO_LAW] = "law.bin cannot be used",
    [UNTRUSTED_REGIME] = "the twin is not trusted in the regime that is asked for",
    [COLLAPSING_REGIME] = "the twin collapses or breaks a bound in the regime that is asked for",
};

struct Runtime {
  Reader reader; /* owns all memory */
  Shape shape;
  const Composition *composition;
  void *parts;
};

static void read_parts(Runtime *runtime) {
  Reader *in = &runtime->reader;
  runtime->shape.step = reader_clock(in);
  runtime->composition =
      reader_has(in, TAG_SET_POINTS) ? tracking_composition() : transition_composition();
  runtime->parts = runtime->composition->read(in, &runtime->shape);
  runtime->shape.state_size = in->state_size;
}

Runtime *runtime_load(const unsigned char *bytes, size_t size, const char **error) {
  Runtime *runtime = calloc(1, sizeof *runtime);
  *error = runtime ? reader_load(&runtime->reader, bytes, size) : "there is not enough memory for it";
  if (!*error) {
    read_parts(runtime);
    *error = reader_problem(&runtime->reader);
  }
  if (*error) {
    runtime_free(runtime);
    return NULL;
  }
  return runtime;
}

void runtime_free(Runtime *runtime) {
  if (runtime) reader_free(&runtime->reader);
  free(runtime);
}

const Shape *runtime_shape(const Runtime *runtime) { return &runtime->shape; }

void runtime_reset(const Runtime *runtime, double *state) {
  memset(state, 0, runtime->shape.state_size * sizeof(double));
  runtime->composition->reset(runtime->parts, state);
}

int runtime_state_valid(const Runtime *runtime, const double *state) {
  return whole_within(state[AT_PHASE], PHASE_IDLE, PHASE_FAULT) &&
         whole_within(state[AT_FAULT], NO_FAULT, FAULTS - 1) &&
         (state[AT_PHASE] == PHASE_FAULT) == (state[AT_FAULT] != NO_FAULT) &&
         runtime->composition->valid(runtime->parts, state);
}

void runtime_step(Runtime *runtime, double *state, const double *inputs, Timing timing) {
  runtime->composition->step(runtime->parts, state, inputs, timing);
}

const double *runtime_outputs(const double *state) { return state + AT_COMMANDS; }

int runtime_phase(const double *state) { return (int)state[AT_PHASE]; }

int runtime_fault_code(const double *state) { return (int)state[AT_FAULT]; }

int runtime_solver_status(const Runtime *runtime) {
  const Composition *composition = runtime->composition;
  return composition->solver_status ? composition->solver_status(runtime->parts) : -1;
}

const char *runtime_fault(const double *state) { return FAULT_TEXT[(int)state[AT_FAULT]]; }

const char *runtime_after_fault(const Runtime *runtime) {
  if (reader_has(&runtime->reader, TAG_LIVE_REFERENCE)) {
    return "A request that is refused leaves the last regime held. After any other fault, the commands go to "
           "their safe values until enable is false";
  }
  return runtime->shape.recovers ? "The controller recovers when that ends"
                                 : "The commands go to their safe values until enable is false";
}
