#include "arena.h"

#include <string.h>

/* The unit of allocation. The first free one says how many more follow it. */
union Block {
  size_t following;
  double number;
  void *pointer;
};

Reader arena_reader(void *memory, size_t bytes) {
  Reader in = {0};
  in.blocks = memory;
  in.blocks->following = bytes / sizeof(Block) - 1;
  return in;
}

size_t arena_left(const Reader *in) { return in->blocks->following * sizeof(Block); }

void *reader_allocate(Reader *in, int count, size_t size) {
  Block *start = in->blocks;
  size_t wanted = ((size_t)count * size + sizeof *start - 1) / sizeof *start;
  size_t following = start->following;
  in->failed |= wanted > following;
  if (in->failed) return NULL;
  in->blocks += wanted;
  in->blocks->following = following - wanted;
  return memset(start, 0, wanted * sizeof *start);
}
