/* Counts the process's heap allocations, by standing in for glibc's allocator. */
#include <math.h>
#include <stdlib.h>

#include "host.h"

static unsigned long allocations;

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

void *malloc(size_t size) {
  allocations++;
  return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
  allocations++;
  return __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size) {
  allocations++;
  return __libc_realloc(memory, size);
}

int main(int argc, char **argv) {
  Controller stepped, block;
  fmi2FMUstate state = NULL;
  fmi2EventInfo info;
  host_open(argc, argv);

  allocations = 0;
  start(&stepped, fmi2CoSimulation);
  start(&block, fmi2ModelExchange);
  CHECK(fmi.GetFMUstate(stepped.component, &state) == fmi2OK);
  unsigned long starting = allocations;

  allocations = 0;
  for (int sample = 0; sample < given.samples; sample++) {
    CHECK(fmi.GetFMUstate(stepped.component, &state) == fmi2OK && step(&stepped, sample) == fmi2OK);
    CHECK(fmi.SetFMUstate(stepped.component, state) == fmi2OK && step(&stepped, sample) == fmi2OK);
    CHECK(shows(&stepped, sample));
    CHECK(set_measurements(&block, sample) == fmi2OK);
    CHECK(event(&block, sample * given.step, &info) == fmi2OK);
  }
  fmi.SetReal(stepped.component, &(fmi2ValueReference){FIRST_MEASUREMENT}, 1, &(double){NAN});
  CHECK(fmi.DoStep(stepped.component, given.samples * given.step, given.step, 1) == fmi2OK && phase(&stepped) == FAULT);
  unsigned long stepping = allocations;

  printf("%lu allocations to start, %lu in %d samples\n", starting, stepping, given.samples);
  /* The first count shows that the library's allocations do arrive here. */
  CHECK(starting > 0 && stepping == 0);
  return 0;
}
