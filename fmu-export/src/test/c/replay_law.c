/* Replays samples through the law: replay_law RESOURCE SAMPLES ANSWERS. Both tables hold doubles.
   A sample is enable, outputDelay, gain and the measurements. An answer is the phase, the commands
   and the reference. */
#include <stdio.h>
#include <stdlib.h>

#include "../../main/c/law/law.h"

enum { MAX_RESOURCE = 1 << 24, MAX_SAMPLE = 64 };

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
    Law *law = law_load(resource, fread(resource, 1, sizeof resource, tables), &error);
    if (!law) return fail(error);
    double sample[MAX_SAMPLE], *state = malloc(law_state_size(law) * sizeof *state);
    size_t width = 3 + law_sensors(law);
    law_reset(law, state);
    while (fread(sample, sizeof *sample, width, in) == width) {
        law_step(law, state, sample + 3, sample[0] != 0, sample[1] != 0, sample[2]);
        if (!law_state_valid(law, state)) return fail("the law rejects its own state");
        if (!law_fault(state) != (law_phase(state) != LAW_FAULT)) return fail("a wrong fault text");
        double phase = law_phase(state);
        fwrite(&phase, sizeof phase, 1, out);
        fwrite(law_command(law, state), sizeof(double), law_commands(law), out);
        fwrite(law_reference(law, state), sizeof(double), law_signals(law), out);
    }
    free(state);
    law_free(law);
    return fclose(out);
}
