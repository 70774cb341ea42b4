/*
 * The variable table in resources/variables.bin. The exporter writes it and modelDescription.xml
 * from one list, so the two cannot disagree. A variable's value reference is its position.
 *
 * Layout, little-endian: "NGRV", u32 version, u32 variables, u32 continuous states, the GUID and a
 * zero byte; for each variable a type byte, an access byte, f64 start value, its name and a zero
 * byte; u32 CRC-32 of all the above. Continuous states come first and their derivatives next.
 */
#ifndef NGRC_FMI_VARIABLES_H
#define NGRC_FMI_VARIABLES_H

#include <stddef.h>
#include <stdint.h>

typedef enum { TYPE_REAL, TYPE_INTEGER, TYPE_BOOLEAN } Type;
typedef enum { ACCESS_READ_ONLY, ACCESS_FIXED, ACCESS_TUNABLE, ACCESS_INPUT } Access;

typedef struct {
  Type type;
  Access access;
  double start;
  const char *name;
} Variable;

typedef struct {
  size_t count;
  size_t states;
  Variable *list;
  const char *guid;
  uint32_t checksum;
  unsigned char *bytes; /* holds the names and the GUID */
} Variables;

/* Takes over `bytes`. Returns NULL, or what is wrong. Call variables_free in both cases. */
const char *variables_parse(Variables *variables, unsigned char *bytes, size_t size);
void variables_free(Variables *variables);

/* Whether a variable of this type can hold `value`. */
int variables_fits(Type type, double value);

#endif
