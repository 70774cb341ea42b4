/* A reader's memory, from the heap. Plain C for a microcontroller has embedded/arena.c instead. */
#include <stdlib.h>

#include "sections.h"

/* The head of an allocation, as wide as anything that may follow it. */
union Block {
  Block *next;
  double aligned;
};

void *reader_allocate(Reader *in, int count, size_t size) {
  Block *block = in->failed ? NULL : calloc(1, sizeof *block + (size_t)count * size);
  in->failed |= !block;
  if (!block) return NULL;
  block->next = in->blocks;
  in->blocks = block;
  return block + 1;
}

void reader_free(Reader *in) {
  while (in->blocks) {
    Block *next = in->blocks->next;
    free(in->blocks);
    in->blocks = next;
  }
}
