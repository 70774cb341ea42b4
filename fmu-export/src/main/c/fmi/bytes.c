#include "bytes.h"

#include <string.h>

uint32_t bytes_get_u32(const unsigned char *at) {
  return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

double bytes_get_double(const unsigned char *at) {
  uint64_t bits = (uint64_t)bytes_get_u32(at + 4) << 32 | bytes_get_u32(at);
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

void bytes_put_u32(unsigned char *at, uint32_t value) {
  for (int i = 0; i < 4; i++) {
    at[i] = (unsigned char)(value >> 8 * i);
  }
}

void bytes_put_double(unsigned char *at, double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  bytes_put_u32(at, (uint32_t)bits);
  bytes_put_u32(at + 4, (uint32_t)(bits >> 32));
}

uint32_t bytes_checksum(const unsigned char *bytes, size_t size) {
  uint32_t crc = 0xFFFFFFFFu;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++) {
      crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320u : 0);
    }
  }
  return ~crc;
}

int bytes_intact(const unsigned char *bytes, size_t size) {
  return size >= 4 && bytes_get_u32(bytes + size - 4) == bytes_checksum(bytes, size - 4);
}
