/* What the Modelica block calls. The package's one C file ends with its own block_law. */
#ifndef NGRC_MODELICA_BLOCK_H
#define NGRC_MODELICA_BLOCK_H

#include <ModelicaUtilities.h>
#include <stddef.h>

/* The bytes of law.bin. */
const unsigned char *block_law(size_t *size);

void *block_open(void);
void block_close(void *object);

/* `outputs` gets the phase, the commands, the references, the fault and the estimates, as
   the FMU shows them at `now`. */
void block_sample(void *object, double now, const double *inputs, int enabled, int delayed,
                  double *outputs);

#endif
