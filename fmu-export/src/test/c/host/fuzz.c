/*
 * Feeds the FMU mutated resources and saved states, and steps whatever it accepts. Most mutants get
 * a correct checksum, so that they reach the code behind it. It is seeded, and means to run under
 * sanitizers: they find the faults. FUZZ_ROUNDS sets the number of mutants of each kind.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../../main/c/fmi/bytes.h"
#include "host.h"

enum { LAW_CHECKSUM_AT = 12, LAW_NUMBERS_AT = 16, STATE_NUMBERS_AT = 16 };

static uint64_t seed = 88172645463325252u;

static size_t below(size_t limit) {
  seed ^= seed << 13;
  seed ^= seed >> 7;
  seed ^= seed << 17;
  return (size_t)(seed % limit);
}

static double nasty_number(double old) {
  const double choices[] = {old + 1, old - 1, 2 * old, -old,  0,     1,   0.5,      255,
                            65536,   1 << 24, 2.2e9,   -3e9, 1e308, NAN, INFINITY, 5e-324};
  return choices[below(sizeof choices / sizeof *choices)];
}

/* Counts and indices are few among the tables' numbers, so whole numbers are preferred. */
static void change_number(Bytes bytes, size_t first) {
  size_t count = (bytes.size - first) / 8;
  unsigned char *at = bytes.data + first + 8 * below(count);
  for (int tries = below(4) ? 200 : 0; tries > 0; tries--) {
    double value = bytes_get_double(at);
    if (value == floor(value) && (value != 0 || below(8) == 0)) {
      break;
    }
    at = bytes.data + first + 8 * below(1 + below(1 + below(count)));
  }
  bytes_put_double(at, nasty_number(bytes_get_double(at)));
}

/* `numbersAt` is where the doubles begin, or 0 if there is no run of them. */
static Bytes mutant_of(Bytes original, size_t numbersAt) {
  Bytes bytes = copy_of(original);
  for (size_t changes = 1 + below(3); changes > 0; changes--) {
    if (numbersAt && below(8)) {
      change_number(bytes, numbersAt);
    } else {
      bytes.data[below(1 + below(bytes.size))] ^= (unsigned char)(1 << below(8));
    }
  }
  if (below(10) == 0) {
    bytes.size = 1 + (below(bytes.size) >> below(12));
    bytes.size = bytes.size > 8 && below(2) ? bytes.size / 8 * 8 : bytes.size;
    bytes.data = realloc(bytes.data, bytes.size);
  }
  return bytes;
}

static Bytes with_trailing_checksum(Bytes bytes) {
  if (bytes.size >= 4 && below(20)) {
    bytes_put_u32(bytes.data + bytes.size - 4, bytes_checksum(bytes.data, bytes.size - 4));
  }
  return bytes;
}

static void exercise(Controller *c, int from) {
  int to = from + (int)below((size_t)(given.samples - from) + 1) / (below(4) ? 8 : 1);
  for (int sample = from; sample < to && step(c, sample) != fmi2Error; sample++) {
    phase(c);
  }
  free(serialise(c).data);
}

static int try_resources(Bytes variables, Bytes law) {
  Controller c;
  char uri[MAX_PATH_BYTES];
  folder_uri(uri, "mutant");
  write_resources("mutant", variables, law);
  int created = instantiate(&c, fmi2CoSimulation, uri);
  int accepted = c.messages == 0;
  CHECK(created || !accepted);
  if (created) {
    fmi.SetInteger(c.component, &(fmi2ValueReference){OUTPUT_DELAY}, 1, &(int){(int)below(2)});
    fmi.EnterInitializationMode(c.component);
    fmi.ExitInitializationMode(c.component);
    exercise(&c, 0);
    fmi.FreeInstance(c.component);
  }
  return accepted;
}

static int try_law(void) {
  Bytes law = mutant_of(given.law, LAW_NUMBERS_AT);
  if (law.size >= LAW_NUMBERS_AT && below(20)) {
    bytes_put_u32(law.data + LAW_CHECKSUM_AT,
                  bytes_checksum(law.data + LAW_NUMBERS_AT, law.size - LAW_NUMBERS_AT));
  }
  int accepted = try_resources(given.variables, law);
  free(law.data);
  return accepted;
}

static int try_variables(void) {
  Bytes variables = with_trailing_checksum(mutant_of(given.variables, 0));
  int accepted = try_resources(variables, given.law);
  free(variables.data);
  return accepted;
}

static Controller source, target;
static int sourceSample;

static int try_state(void) {
  if (sourceSample == given.samples) {
    CHECK(fmi.Reset(source.component) == fmi2OK && initialise(&source, 0) == fmi2OK);
    sourceSample = 0;
  }
  for (size_t n = below(8); n > 0 && sourceSample < given.samples; n--) {
    CHECK(step(&source, sourceSample++) == fmi2OK);
  }
  Bytes saved = serialise(&source);
  Bytes bytes = with_trailing_checksum(mutant_of(saved, STATE_NUMBERS_AT));
  fmi2FMUstate state = NULL;
  fmi.DeSerializeFMUstate(target.component, (char *)bytes.data, bytes.size, &state);
  int accepted = state != NULL;
  if (accepted) {
    CHECK(fmi.SetFMUstate(target.component, state) == fmi2OK);
    exercise(&target, sourceSample);
    fmi.FreeFMUstate(target.component, &state);
  }
  free(saved.data);
  free(bytes.data);
  return accepted;
}

static void fuzz(const char *kind, int (*attempt)(void)) {
  const char *setting = getenv("FUZZ_ROUNDS");
  int rounds = setting ? atoi(setting) : 300, accepted = 0;
  for (int round = 0; round < rounds; round++) {
    accepted += attempt();
  }
  printf("%s: %d of %d mutants accepted\n", kind, accepted, rounds);
  CHECK(accepted > 0 && accepted < rounds);
}

int main(int argc, char **argv) {
  host_open(argc, argv);
  start(&source, fmi2CoSimulation);
  start(&target, fmi2CoSimulation);
  fuzz("law.bin", try_law);
  fuzz("variables.bin", try_variables);
  fuzz("state", try_state);
  fmi.FreeInstance(source.component);
  fmi.FreeInstance(target.component);
  host_close();
  return 0;
}
