/* Little-endian numbers and checksums, for resources and serialised states. */
#ifndef NGRC_FMI_BYTES_H
#define NGRC_FMI_BYTES_H

#include <stddef.h>
#include <stdint.h>

uint32_t bytes_get_u32(const unsigned char *at);
double bytes_get_double(const unsigned char *at);
void bytes_put_u32(unsigned char *at, uint32_t value);
void bytes_put_double(unsigned char *at, double value);

/* CRC-32 as in zip files. */
uint32_t bytes_checksum(const unsigned char *bytes, size_t size);

/* Whether the last four bytes are the checksum of those before them. */
int bytes_intact(const unsigned char *bytes, size_t size);

#endif
