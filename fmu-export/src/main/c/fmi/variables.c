#include "variables.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "bytes.h"

enum { TABLE_VERSION = 1, TABLE_HEADER_BYTES = 16, FIELD_BYTES = 10, TABLE_CHECKSUM_BYTES = 4 };

/* The text at *at, which moves past it; NULL if no zero byte ends it before `end`. */
static const char *take_text(const unsigned char **at, const unsigned char *end) {
  const unsigned char *text = *at;
  const unsigned char *zero = memchr(text, 0, (size_t)(end - text));
  if (!zero) {
    return NULL;
  }
  *at = zero + 1;
  return (const char *)text;
}

static int take_variable(Variable *variable, const unsigned char **at, const unsigned char *end) {
  const unsigned char *fields = *at;
  if (end - fields < FIELD_BYTES || fields[0] > TYPE_BOOLEAN || fields[1] > ACCESS_INPUT) {
    return 0;
  }
  variable->type = (Type)fields[0];
  variable->access = (Access)fields[1];
  variable->start = bytes_get_double(fields + 2);
  *at += FIELD_BYTES;
  variable->name = take_text(at, end);
  return variable->name && variables_fits(variable->type, variable->start);
}

const char *variables_parse(Variables *variables, unsigned char *bytes, size_t size) {
  variables->bytes = bytes;
  if (size < TABLE_HEADER_BYTES + TABLE_CHECKSUM_BYTES || memcmp(bytes, "NGRV", 4) != 0 ||
      !bytes_intact(bytes, size)) {
    return "it is damaged";
  }
  if (bytes_get_u32(bytes + 4) != TABLE_VERSION) {
    return "it has another format version than this binary";
  }
  const unsigned char *at = bytes + TABLE_HEADER_BYTES;
  const unsigned char *end = bytes + size - TABLE_CHECKSUM_BYTES;
  variables->checksum = bytes_get_u32(end);
  variables->count = bytes_get_u32(bytes + 8);
  variables->states = bytes_get_u32(bytes + 12);
  variables->guid = take_text(&at, end);
  if (!variables->guid || variables->count == 0 || variables->count > size / FIELD_BYTES ||
      variables->states > variables->count / 2) {
    return "its header is inconsistent";
  }
  variables->list = calloc(variables->count, sizeof *variables->list);
  if (!variables->list) {
    return "out of memory";
  }
  for (size_t i = 0; i < variables->count; i++) {
    if (!take_variable(&variables->list[i], &at, end)) {
      return "one of its variables is malformed";
    }
  }
  return at == end ? NULL : "it has bytes after its last variable";
}

void variables_free(Variables *variables) {
  free(variables->list);
  free(variables->bytes);
}

int variables_fits(Type type, double value) {
  if (type == TYPE_BOOLEAN) {
    return value == 0 || value == 1;
  }
  return type == TYPE_REAL || (value >= INT_MIN && value <= INT_MAX && value == (int)value);
}
