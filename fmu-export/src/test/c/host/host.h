/*
 * A small FMI host for the programs that test a controller's binary. Each takes two arguments: the
 * library, and the absolute path of a case folder. That holds the unpacked FMU, and in `case.bin` a
 * closed-loop run with outputDelay 1 as doubles: sensors, commands, signals, step, samples, and
 * whether it tracks; then for each sample its measurements, and the commands, references and phase
 * that must follow. A tracking controller's one set point stands in place of the gain, and counts as
 * its first measurement. So does the request of a controller of regimes.
 */
#ifndef NGRC_TEST_HOST_H
#define NGRC_TEST_HOST_H

#include <stdio.h>

#include "../../../main/c/fmi/fmi2.h"

enum { ENABLE, PHASE, OUTPUT_DELAY, GAIN, FIRST_MEASUREMENT };
enum { IDLE = 0, HOLDING = 3, FAULT = 4 };
enum { MAX_PORTS = 64, MAX_PATH_BYTES = 2048 };

#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))
void check_failed(const char *file, int line, const char *condition);

typedef struct {
  fmi2Component (*Instantiate)(const char *, fmi2Type, const char *, const char *,
                               const fmi2CallbackFunctions *, fmi2Boolean, fmi2Boolean);
  void (*FreeInstance)(fmi2Component);
  fmi2Status (*SetupExperiment)(fmi2Component, fmi2Boolean, double, double, fmi2Boolean, double);
  fmi2Status (*EnterInitializationMode)(fmi2Component);
  fmi2Status (*ExitInitializationMode)(fmi2Component);
  fmi2Status (*Terminate)(fmi2Component);
  fmi2Status (*Reset)(fmi2Component);
  fmi2Status (*GetReal)(fmi2Component, const fmi2ValueReference *, size_t, double *);
  fmi2Status (*SetReal)(fmi2Component, const fmi2ValueReference *, size_t, const double *);
  fmi2Status (*GetInteger)(fmi2Component, const fmi2ValueReference *, size_t, int *);
  fmi2Status (*SetInteger)(fmi2Component, const fmi2ValueReference *, size_t, const int *);
  fmi2Status (*SetBoolean)(fmi2Component, const fmi2ValueReference *, size_t, const int *);
  fmi2Status (*DoStep)(fmi2Component, double, double, fmi2Boolean);
  fmi2Status (*SetTime)(fmi2Component, double);
  fmi2Status (*EnterEventMode)(fmi2Component);
  fmi2Status (*NewDiscreteStates)(fmi2Component, fmi2EventInfo *);
  fmi2Status (*EnterContinuousTimeMode)(fmi2Component);
  fmi2Status (*GetFMUstate)(fmi2Component, fmi2FMUstate *);
  fmi2Status (*SetFMUstate)(fmi2Component, fmi2FMUstate);
  fmi2Status (*FreeFMUstate)(fmi2Component, fmi2FMUstate *);
  fmi2Status (*SerializedFMUstateSize)(fmi2Component, fmi2FMUstate, size_t *);
  fmi2Status (*SerializeFMUstate)(fmi2Component, fmi2FMUstate, char *, size_t);
  fmi2Status (*DeSerializeFMUstate)(fmi2Component, const char *, size_t, fmi2FMUstate *);
} Functions;

typedef struct {
  unsigned char *data;
  size_t size;
} Bytes;

typedef struct {
  const char *folder;
  char resources[MAX_PATH_BYTES]; /* as a URI */
  Bytes variables, law, run;
  int sensors, commands, signals, samples, tracks;
  double step;
} Case;

typedef struct {
  fmi2Component component;
  int messages;
  char message[1024]; /* the last */
} Controller;

extern Functions fmi;
extern Case given;

void host_open(int argc, char **argv);
void host_close(void);

/* Writes both resources into the case's subfolder `name`, which is UTF-8. */
void write_resources(const char *name, Bytes variables, Bytes law);
void folder_uri(char uri[MAX_PATH_BYTES], const char *name);
Bytes copy_of(Bytes bytes);

/* Whether the FMU accepted. It logs into `controller`, which must not move. */
int instantiate(Controller *controller, fmi2Type type, const char *resources);
fmi2Status initialise(Controller *controller, double time);
void start(Controller *controller, fmi2Type type);

int first_input(void);
fmi2Status set_measurements(Controller *controller, int sample);
/* Co-simulation: sets the sample's measurements and steps over it. */
fmi2Status step(Controller *controller, int sample);
/* Model exchange: an event at `time`, after which the instance is in continuous-time mode. */
fmi2Status event(Controller *controller, double time, fmi2EventInfo *info);
/* The state, serialised, for the caller to free. */
Bytes serialise(Controller *controller);

int phase(Controller *controller);
void read_outputs(Controller *controller, double outputs[MAX_PORTS]);
/* Whether the outputs are within 1e-12 of those that the case has at the end of `sample`. */
int shows(Controller *controller, int sample);

#endif
