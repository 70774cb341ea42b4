/* Tells the exporter of plain C what a law needs, by reading it as the exported code will. */
#include <string.h>

/* Its build leaves out the code that steps, and may keep a function that only that calls. */
#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wunused-function"
#endif

#include "../fmi/fmi2.h"
#include "../runtime/tracking.c"
#include "arena.h"

/* Returns NULL and fills `figures` in the order of LawNeeds, or says what is wrong with the law. */
FMI_EXPORT const char *probe_law(const unsigned char *bytes, int size, void *memory, int capacity,
                                 double *figures) {
  Reader in = arena_reader(memory, (size_t)capacity);
  const char *problem = reader_load(&in, bytes, (size_t)size);
  if (problem) return problem;
  size_t before = arena_left(&in);
  Shape shape = {0};
  double step = reader_clock(&in);
  int tracks = reader_has(&in, TAG_SET_POINTS), terms = 0;
  void *parts = (tracks ? tracking_composition() : transition_composition())->read(&in, &shape);
  if (reader_problem(&in)) return reader_problem(&in);
  const Tracking *tracking = tracks ? parts : NULL;
  for (int i = 0; tracking && i < tracking->law.problem.term_count; i++) {
    terms |= 1 << tracking->law.problem.terms[i].code;
  }
  const double found[] = {step,
                          (double)in.count,
                          (double)(before - arena_left(&in) + sizeof(double)), /* with the one that counts the free */
                          (double)in.state_size,
                          (double)(shape.settings + shape.sensors + shape.extras),
                          (double)(shape.commands + shape.references + shape.estimates),
                          shape.recovers,
                          tracks,
                          reader_has(&in, TAG_LIVE_REFERENCE),
                          tracking && tracking->model.bounded_count > 0,
                          tracking ? driven_small(&tracking->model) : 0,
                          terms};
  memcpy(figures, found, sizeof found);
  return NULL;
}
