#include "sections.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "../fmi/bytes.h"

enum { LAW_VERSION = 3, LAW_HEADER_BYTES = 16 };

const char *reader_load(Reader *in, const unsigned char *bytes, size_t size) {
  if (size < LAW_HEADER_BYTES || memcmp(bytes, "NGRC-LAW", 8) != 0) {
    return "it is not a control law";
  }
  if (bytes_get_u32(bytes + 8) != LAW_VERSION) return "its version is not the runtime's";
  uint32_t checksum = bytes_checksum(bytes + LAW_HEADER_BYTES, size - LAW_HEADER_BYTES);
  if (size % 8 != 0 || size > INT_MAX || bytes_get_u32(bytes + 12) != checksum) {
    return "its checksum is wrong";
  }
  size_t count = (size - LAW_HEADER_BYTES) / 8;
  double *numbers = reader_scratch(in, (int)count);
  if (!numbers) return "there is not enough memory for it";
  for (size_t i = 0; i < count; i++) {
    numbers[i] = bytes_get_double(bytes + LAW_HEADER_BYTES + 8 * i);
  }
  in->numbers = numbers;
  in->count = in->unread = count;
  return NULL;
}

double reader_clock(Reader *in) {
  reader_open(in, TAG_CLOCK);
  double step = reader_number(in);
  in->failed |= !(step > 0 && isfinite(step));
  return step;
}

const char *reader_problem(const Reader *in) {
  return in->failed || in->unread != 0 ? "its tables do not fit together" : NULL;
}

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

double *reader_scratch(Reader *in, int count) { return reader_allocate(in, count, sizeof(double)); }

size_t reader_claim(Reader *in, int count) {
  in->state_size += (size_t)count;
  return in->state_size - (size_t)count;
}
