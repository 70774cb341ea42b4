#include "sections.h"

#include <limits.h>
#include <stdlib.h>

/* The head of an allocation, as wide as anything that may follow it. */
union Block {
  Block *next;
  double aligned;
};

/* Where the section's tag stands, or `count`. */
static size_t find_section(const Reader *in, int tag) {
  size_t at = 0;
  while (in->count - at >= 2 && whole_within(in->numbers[at + 1], 0, INT_MAX) &&
         in->numbers[at + 1] <= (double)(in->count - at - 2)) {
    if (in->numbers[at] == tag) return at;
    at += 2 + (size_t)in->numbers[at + 1];
  }
  return in->count;
}

int reader_has(const Reader *in, int tag) { return find_section(in, tag) < in->count; }

void reader_open(Reader *in, int tag) {
  size_t at = find_section(in, tag);
  in->failed |= in->left != 0 || at == in->count;
  if (in->failed) return;
  in->at = in->numbers + at + 2;
  in->left = (size_t)in->numbers[at + 1];
  in->unread -= 2;
}

const double *reader_table(Reader *in, int rows, int columns) {
  const double *start = in->at;
  in->failed |= (double)rows * columns > (double)in->left;
  if (in->failed) return NULL;
  size_t count = (size_t)rows * (size_t)columns;
  in->at += count;
  in->left -= count;
  in->unread -= count;
  return start;
}

double reader_number(Reader *in) {
  const double *at = reader_table(in, 1, 1);
  return at ? *at : 0;
}

int reader_whole(Reader *in, int min, int max) {
  double value = reader_number(in);
  in->failed |= !whole_within(value, min, max);
  return in->failed ? min : (int)value;
}

const int *reader_wholes(Reader *in, int count, int min, int max) {
  int *wholes = reader_allocate(in, count, sizeof *wholes);
  for (int i = 0; !in->failed && i < count; i++) wholes[i] = reader_whole(in, min, max);
  return wholes;
}

void *reader_allocate(Reader *in, int count, size_t size) {
  Block *block = in->failed ? NULL : calloc(1, sizeof *block + (size_t)count * size);
  in->failed |= !block;
  if (!block) return NULL;
  block->next = in->blocks;
  in->blocks = block;
  return block + 1;
}

double *reader_scratch(Reader *in, int count) { return reader_allocate(in, count, sizeof(double)); }

void reader_free(Reader *in) {
  while (in->blocks) {
    Block *next = in->blocks->next;
    free(in->blocks);
    in->blocks = next;
  }
}

size_t reader_claim(Reader *in, int count) {
  in->state_size += (size_t)count;
  return in->state_size - (size_t)count;
}
