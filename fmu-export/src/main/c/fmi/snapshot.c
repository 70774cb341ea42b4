/*
 * Saving, restoring and serialising an instance's state.
 *
 * Serialised, little-endian: "NGRS", u32 version, u32 checksum of the variable table (which holds
 * the GUID), u32 mode, f64 time, f64 for each value, u32 CRC-32 of all the above.
 */
#include <stdlib.h>
#include <string.h>

#include "bytes.h"
#include "model.h"

enum { FORMAT_VERSION = 1, HEADER_BYTES = 24, CHECKSUM_BYTES = 4 };

typedef struct {
  uint32_t owner;
  size_t size;
  unsigned mode;
  double time;
  double values[];
} Snapshot;

static Snapshot *allocate(const Instance *instance) {
  Snapshot *snapshot = malloc(sizeof *snapshot + instance->size * sizeof(double));
  if (snapshot) {
    snapshot->owner = instance->variables.checksum;
    snapshot->size = instance->size;
  }
  return snapshot;
}

static int belongs_to(const Instance *instance, const Snapshot *snapshot) {
  return snapshot && snapshot->owner == instance->variables.checksum &&
         snapshot->size == instance->size;
}

static int mode_fits(const Instance *instance, unsigned mode) {
  unsigned foreign =
      instance->type == fmi2CoSimulation ? MODE_EVENT | MODE_CONTINUOUS : MODE_STEPPING;
  return (mode & (mode - 1)) == 0 && (mode & MODES_ALL & ~foreign) != 0;
}

static size_t serialized_size(const Instance *instance) {
  return HEADER_BYTES + 8 * instance->size + CHECKSUM_BYTES;
}

/* Fills `snapshot`, and returns NULL or what is wrong. */
static const char *decode(const Instance *instance, const unsigned char *bytes, size_t size,
                          Snapshot *snapshot) {
  if (size < HEADER_BYTES || memcmp(bytes, "NGRS", 4) != 0 || !bytes_intact(bytes, size)) {
    return "is damaged";
  }
  if (bytes_get_u32(bytes + 4) != FORMAT_VERSION || size != serialized_size(instance) ||
      bytes_get_u32(bytes + 8) != instance->variables.checksum) {
    return "was saved by another FMU";
  }
  snapshot->mode = bytes_get_u32(bytes + 12);
  snapshot->time = bytes_get_double(bytes + 16);
  int valid = mode_fits(instance, snapshot->mode);
  for (size_t i = 0; i < instance->size; i++) {
    snapshot->values[i] = bytes_get_double(bytes + HEADER_BYTES + 8 * i);
    if (i < instance->variables.count) {
      valid &= variables_fits(instance->variables.list[i].type, snapshot->values[i]);
    }
  }
  if (!valid || (snapshot->mode & MODES_RUNNING && !model_accepts(instance, snapshot->values))) {
    return "holds values that this instance cannot have";
  }
  return NULL;
}

FMI_EXPORT fmi2Status FMI(fmi2GetFMUstate)(fmi2Component component, fmi2FMUstate *state) {
  Instance *instance = component;
  if (!instance || !state) {
    return fmi2Error;
  }
  Snapshot *snapshot = *state ? *state : allocate(instance);
  if (!belongs_to(instance, snapshot)) {
    return instance_fail(instance, "%s: %s", __func__,
                         snapshot ? "the state belongs to another FMU" : "out of memory");
  }
  snapshot->mode = instance->mode;
  snapshot->time = instance->time;
  memcpy(snapshot->values, instance->values, instance->size * sizeof(double));
  *state = snapshot;
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2SetFMUstate)(fmi2Component component, fmi2FMUstate state) {
  Instance *instance = component;
  const Snapshot *snapshot = state;
  if (!instance) {
    return fmi2Error;
  }
  if (!belongs_to(instance, snapshot) || !mode_fits(instance, snapshot->mode)) {
    return instance_fail(instance, "%s: the state is not from this FMU and interface", __func__);
  }
  instance->mode = snapshot->mode;
  instance->time = snapshot->time;
  memcpy(instance->values, snapshot->values, instance->size * sizeof(double));
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2FreeFMUstate)(fmi2Component component, fmi2FMUstate *state) {
  (void)component;
  if (state) {
    free(*state);
    *state = NULL;
  }
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2SerializedFMUstateSize)(fmi2Component component, fmi2FMUstate state,
                                                      size_t *size) {
  (void)state;
  if (!component || !size) {
    return fmi2Error;
  }
  *size = serialized_size(component);
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2SerializeFMUstate)(fmi2Component component, fmi2FMUstate state,
                                                 char serialized[], size_t size) {
  Instance *instance = component;
  const Snapshot *snapshot = state;
  unsigned char *bytes = (unsigned char *)serialized;
  if (!instance) {
    return fmi2Error;
  }
  if (!belongs_to(instance, snapshot) || !bytes || size < serialized_size(instance)) {
    return instance_fail(instance, "%s needs a state of this FMU and a buffer of %lu bytes",
                         __func__, (unsigned long)serialized_size(instance));
  }
  memcpy(bytes, "NGRS", 4);
  bytes_put_u32(bytes + 4, FORMAT_VERSION);
  bytes_put_u32(bytes + 8, snapshot->owner);
  bytes_put_u32(bytes + 12, snapshot->mode);
  bytes_put_double(bytes + 16, snapshot->time);
  for (size_t i = 0; i < snapshot->size; i++) {
    bytes_put_double(bytes + HEADER_BYTES + 8 * i, snapshot->values[i]);
  }
  size_t body = serialized_size(instance) - CHECKSUM_BYTES;
  bytes_put_u32(bytes + body, bytes_checksum(bytes, body));
  return fmi2OK;
}

FMI_EXPORT fmi2Status FMI(fmi2DeSerializeFMUstate)(fmi2Component component, const char serialized[],
                                                   size_t size, fmi2FMUstate *state) {
  Instance *instance = component;
  if (!instance || !serialized || !state) {
    return fmi2Error;
  }
  Snapshot *snapshot = allocate(instance);
  const char *problem = snapshot
                            ? decode(instance, (const unsigned char *)serialized, size, snapshot)
                            : "does not fit in memory";
  if (problem) {
    free(snapshot);
    return instance_fail(instance, "%s: the state %s", __func__, problem);
  }
  *state = snapshot;
  return fmi2OK;
}
