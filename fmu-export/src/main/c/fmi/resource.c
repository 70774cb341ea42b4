#include "resource.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_RESOURCE_BYTES (256L << 20)

#ifdef _WIN32
/* Otherwise the header takes common words, such as small and max, for its macros. */
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

/* Paths are UTF-8, which fopen does not understand here, unless the host used its code page. */
static FILE *open_path(const char *path) {
  size_t slashes = strspn(path, "/");
  if (path[slashes] != '\0' && path[slashes + 1] == ':') {
    path += slashes;
  }
  int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0);
  wchar_t *wide = length > 0 ? calloc((size_t)length, sizeof *wide) : NULL;
  FILE *file = NULL;
  if (wide && MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length) > 0) {
    file = _wfopen(wide, L"rb");
  }
  free(wide);
  return file ? file : fopen(path, "rb");
}
#else
static FILE *open_path(const char *path) { return fopen(path, "rb"); }
#endif

static int starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Keeps two leading slashes where they may name a network share. */
static const char *without_scheme(const char *location) {
  if (starts_with(location, "file://localhost/")) {
    return location + strlen("file://localhost");
  }
  if (starts_with(location, "file:///")) {
    return location + strlen("file://");
  }
  return starts_with(location, "file:") ? location + strlen("file:") : location;
}

static int hex_digit(char c) {
  if (c >= '0' && c <= '9') {
    return c - '0';
  }
  if (c >= 'a' && c <= 'f') {
    return c - 'a' + 10;
  }
  return c >= 'A' && c <= 'F' ? c - 'A' + 10 : -1;
}

static void percent_decode(char *text) {
  char *out = text;
  for (const char *in = text; *in; in++) {
    if (*in == '%' && hex_digit(in[1]) >= 0 && hex_digit(in[2]) >= 0) {
      *out++ = (char)(16 * hex_digit(in[1]) + hex_digit(in[2]));
      in += 2;
    } else {
      *out++ = *in;
    }
  }
  *out = '\0';
}

static FILE *open_resource(const char *folder, const char *name, int encoded) {
  size_t size = strlen(folder) + strlen(name) + 2;
  char *path = malloc(size);
  if (!path) {
    return NULL;
  }
  snprintf(path, size, "%s/%s", folder, name);
  if (encoded) {
    percent_decode(path);
  }
  FILE *file = open_path(path);
  free(path);
  return file;
}

static unsigned char *read_all(FILE *file, size_t *size) {
  long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  if (length < 0 || length > MAX_RESOURCE_BYTES || fseek(file, 0, SEEK_SET) != 0) {
    return NULL;
  }
  *size = (size_t)length;
  unsigned char *bytes = malloc(*size ? *size : 1);
  if (bytes && fread(bytes, 1, *size, file) != *size) {
    free(bytes);
    return NULL;
  }
  return bytes;
}

unsigned char *resource_read(const char *location, const char *name, size_t *size) {
  const char *folder = without_scheme(location);
  FILE *file = open_resource(folder, name, 1);
  if (!file) {
    file = open_resource(folder, name, 0);
  }
  if (!file) {
    return NULL;
  }
  unsigned char *bytes = read_all(file, size);
  fclose(file);
  return bytes;
}
