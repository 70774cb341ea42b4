/* Reads files from the FMU's resources folder. */
#ifndef NGRC_FMI_RESOURCE_H
#define NGRC_FMI_RESOURCE_H

#include <stddef.h>

/*
 * The whole file, for the caller to free, or NULL if it is missing, unreadable or over 256 MiB.
 * Hosts disagree about the location: it may be a file URI with one to four slashes, percent-encoded
 * or not, or a plain path.
 */
unsigned char *resource_read(const char *location, const char *name, size_t *size);

#endif
