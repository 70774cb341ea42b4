/* Replays samples through the law: replay_law RESOURCE SAMPLES ANSWERS. Both tables hold doubles.
   A sample is enable, outputDelay (2 for 1 at an event), and the law's inputs. An answer is the
   phase, the commands and the references. A set-point controller adds its estimates, its fault and
   its solver's status. */
#include <stdio.h>
#include <stdlib.h>

#include "../../main/c/runtime/runtime.h"

enum { MAX_RESOURCE = 1 << 24, MAX_SAMPLE = 1024 };

static unsigned char resource[MAX_RESOURCE];

static int fail(const char *why) {
    fputs(why, stderr);
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 4) return fail("usage: replay_law RESOURCE SAMPLES ANSWERS");
    FILE *tables = fopen(argv[1], "rb"), *in = fopen(argv[2], "rb"), *out = fopen(argv[3], "wb");
    if (!tables || !in || !out) return fail("cannot open a file");
    const char *error;
    Runtime *law = runtime_load(resource, fread(resource, 1, sizeof resource, tables), &error);
    if (!law) return fail(error);
    const Shape *shape = runtime_shape(law);
    double sample[MAX_SAMPLE], *state = malloc(shape->state_size * sizeof *state);
    size_t width = 2 + shape->settings + shape->sensors + shape->extras;
    runtime_reset(law, state);
    while (fread(sample, sizeof *sample, width, in) == width) {
        runtime_step(law, state, sample + 2, (Timing){sample[0] != 0, sample[1] != 0, sample[1] == 2});
        if (!runtime_state_valid(law, state)) return fail("the law rejects its own state");
        if (!runtime_fault(state) != (runtime_phase(state) != PHASE_FAULT)) return fail("a wrong fault text");
        double phase = runtime_phase(state);
        fwrite(&phase, sizeof phase, 1, out);
        fwrite(runtime_outputs(state), sizeof(double), shape->commands + shape->references + shape->estimates, out);
        double codes[] = {runtime_fault_code(state), runtime_solver_status(law)};
        if (codes[1] >= 0) fwrite(codes, sizeof *codes, 2, out);
    }
    free(state);
    runtime_free(law);
    return fclose(out);
}
