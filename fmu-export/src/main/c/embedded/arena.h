/* A reader's memory, from an array that the caller owns. It takes the place of runtime/heap.c. */
#ifndef NGRC_EMBEDDED_ARENA_H
#define NGRC_EMBEDDED_ARENA_H

#include "../runtime/sections.h"

/* A reader with no tables yet. `memory` must be aligned for doubles and pointers. */
Reader arena_reader(void *memory, size_t bytes);

/* The bytes that are still free. */
size_t arena_left(const Reader *in);

#endif
