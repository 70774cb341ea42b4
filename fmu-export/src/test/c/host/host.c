#include "host.h"

#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { CASE_HEADER = 6, GUID_OFFSET = 16 };

Functions fmi;
Case given;
static void *library;

#ifdef _WIN32
#include <windows.h>

#define dlopen(path, flags) LoadLibraryA(path)
#define dlsym (void *)GetProcAddress
#define dlclose FreeLibrary

static const wchar_t *widen(const char *path) {
  static wchar_t wide[MAX_PATH_BYTES];
  MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, MAX_PATH_BYTES);
  return wide;
}
static void make_folder(const char *path) { CreateDirectoryW(widen(path), NULL); }
static FILE *create_file(const char *path) { return _wfopen(widen(path), L"wb"); }
#else
#include <dlfcn.h>
#include <sys/stat.h>

static void make_folder(const char *path) { mkdir(path, 0777); }
static FILE *create_file(const char *path) { return fopen(path, "wb"); }
#endif

void check_failed(const char *file, int line, const char *condition) {
  printf("%s:%d: failed: %s\n", file, line, condition);
  exit(1);
}

static void find(void *function, const char *name) {
  void *address = dlsym(library, name);
  CHECK(address);
  memcpy(function, &address, sizeof address);
}

static void load(const char *path) {
  library = dlopen(path, RTLD_NOW);
  CHECK(library);
#define FIND(name) find(&fmi.name, "fmi2" #name)
  FIND(Instantiate), FIND(FreeInstance), FIND(SetupExperiment), FIND(Terminate), FIND(Reset);
  FIND(EnterInitializationMode), FIND(ExitInitializationMode), FIND(DoStep);
  FIND(GetReal), FIND(SetReal), FIND(GetInteger), FIND(SetInteger), FIND(SetBoolean);
  FIND(SetTime), FIND(EnterEventMode), FIND(NewDiscreteStates), FIND(EnterContinuousTimeMode);
  FIND(GetFMUstate), FIND(SetFMUstate), FIND(FreeFMUstate);
  FIND(SerializedFMUstateSize), FIND(SerializeFMUstate), FIND(DeSerializeFMUstate);
}

static Bytes read_file(const char *name) {
  char path[MAX_PATH_BYTES];
  snprintf(path, sizeof path, "%s/%s", given.folder, name);
  FILE *file = fopen(path, "rb");
  CHECK(file && fseek(file, 0, SEEK_END) == 0);
  Bytes bytes = {NULL, (size_t)ftell(file)};
  bytes.data = malloc(bytes.size);
  rewind(file);
  CHECK(fread(bytes.data, 1, bytes.size, file) == bytes.size);
  fclose(file);
  return bytes;
}

void host_open(int argc, char **argv) {
  CHECK(argc == 3);
  setlocale(LC_ALL, "");
  load(argv[1]);
  given.folder = argv[2];
  folder_uri(given.resources, "resources");
  given.variables = read_file("resources/variables.bin");
  given.law = read_file("resources/law.bin");
  given.run = read_file("case.bin");
  const double *header = (const double *)given.run.data;
  given.sensors = (int)header[0];
  given.commands = (int)header[1];
  given.signals = (int)header[2];
  given.step = header[3];
  given.samples = (int)header[4];
  given.tracks = (int)header[5];
  CHECK(given.commands + given.signals < MAX_PORTS);
}

void host_close(void) {
  free(given.variables.data);
  free(given.law.data);
  free(given.run.data);
  dlclose(library);
}

static void write_file(const char *folder, const char *name, Bytes bytes) {
  char path[MAX_PATH_BYTES];
  snprintf(path, sizeof path, "%s/%s/%s", given.folder, folder, name);
  FILE *file = create_file(path);
  CHECK(file && fwrite(bytes.data, 1, bytes.size, file) == bytes.size && fclose(file) == 0);
}

void write_resources(const char *name, Bytes variables, Bytes law) {
  char path[MAX_PATH_BYTES];
  snprintf(path, sizeof path, "%s/%s", given.folder, name);
  make_folder(path);
  write_file(name, "variables.bin", variables);
  write_file(name, "law.bin", law);
}

void folder_uri(char uri[MAX_PATH_BYTES], const char *name) {
  snprintf(uri, MAX_PATH_BYTES, "file:///%s/%s", given.folder + (given.folder[0] == '/'), name);
}

Bytes copy_of(Bytes bytes) {
  return (Bytes){memcpy(malloc(bytes.size), bytes.data, bytes.size), bytes.size};
}

static void keep_message(void *environment, const char *name, fmi2Status status,
                         const char *category, const char *format, ...) {
  Controller *controller = environment;
  CHECK(strcmp(name, "100%s") == 0);
  CHECK(status == fmi2Error || status == fmi2OK);
  CHECK(strcmp(category, status == fmi2Error ? "logStatusError" : "logFaults") == 0);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(controller->message, sizeof controller->message, format, arguments);
  va_end(arguments);
  controller->messages++;
}

int instantiate(Controller *controller, fmi2Type type, const char *resources) {
  fmi2CallbackFunctions callbacks = {keep_message, NULL, NULL, NULL, controller};
  const char *guid = (const char *)given.variables.data + GUID_OFFSET;
  memset(controller, 0, sizeof *controller);
  controller->component = fmi.Instantiate("100%s", type, guid, resources, &callbacks, 0, 0);
  return controller->component != NULL;
}

fmi2Status initialise(Controller *controller, double time) {
  CHECK(fmi.SetupExperiment(controller->component, 0, 0, time, 0, 0) == fmi2OK);
  CHECK(fmi.EnterInitializationMode(controller->component) == fmi2OK);
  return fmi.ExitInitializationMode(controller->component);
}

void start(Controller *controller, fmi2Type type) {
  CHECK(instantiate(controller, type, given.resources) && initialise(controller, 0) == fmi2OK);
}

static const double *row(int sample) {
  int width = given.sensors + given.commands + given.signals + 1;
  return (const double *)given.run.data + CASE_HEADER + sample * width;
}

static size_t count_from(fmi2ValueReference references[], int first, int count) {
  for (int i = 0; i < count; i++) {
    references[i] = (fmi2ValueReference)(first + i);
  }
  return (size_t)count;
}

int first_input(void) { return given.tracks ? GAIN : FIRST_MEASUREMENT; }

fmi2Status set_measurements(Controller *controller, int sample) {
  fmi2ValueReference references[MAX_PORTS];
  size_t count = count_from(references, first_input(), given.sensors);
  return fmi.SetReal(controller->component, references, count, row(sample));
}

fmi2Status step(Controller *controller, int sample) {
  fmi2Status status = set_measurements(controller, sample);
  return status == fmi2OK ? fmi.DoStep(controller->component, sample * given.step, given.step, 1)
                          : status;
}

fmi2Status event(Controller *controller, double time, fmi2EventInfo *info) {
  CHECK(fmi.SetTime(controller->component, time) == fmi2OK);
  CHECK(fmi.EnterEventMode(controller->component) == fmi2OK);
  fmi2Status status = fmi.NewDiscreteStates(controller->component, info);
  CHECK(status == fmi2Error || fmi.EnterContinuousTimeMode(controller->component) == fmi2OK);
  return status;
}

Bytes serialise(Controller *controller) {
  fmi2FMUstate state = NULL;
  Bytes bytes;
  CHECK(fmi.GetFMUstate(controller->component, &state) == fmi2OK);
  CHECK(fmi.SerializedFMUstateSize(controller->component, state, &bytes.size) == fmi2OK);
  bytes.data = malloc(bytes.size);
  char *buffer = (char *)bytes.data;
  CHECK(fmi.SerializeFMUstate(controller->component, state, buffer, bytes.size) == fmi2OK);
  CHECK(fmi.FreeFMUstate(controller->component, &state) == fmi2OK && !state);
  return bytes;
}

int phase(Controller *controller) {
  int value = -1;
  fmi.GetInteger(controller->component, &(fmi2ValueReference){PHASE}, 1, &value);
  return value;
}

void read_outputs(Controller *controller, double outputs[MAX_PORTS]) {
  fmi2ValueReference references[MAX_PORTS];
  int first = first_input() + given.sensors;
  size_t count = count_from(references, first, given.commands + given.signals);
  CHECK(fmi.GetReal(controller->component, references, count, outputs) == fmi2OK);
  outputs[count] = phase(controller);
}

int shows(Controller *controller, int sample) {
  double outputs[MAX_PORTS];
  read_outputs(controller, outputs);
  for (int i = 0; i <= given.commands + given.signals; i++) {
    if (!(fabs(outputs[i] - row(sample)[given.sensors + i]) <= 1e-12)) {
      return 0;
    }
  }
  return 1;
}
