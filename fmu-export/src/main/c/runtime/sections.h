/* Reads the tagged sections that LawResource writes. Nothing in them is trusted. */
#ifndef NGRC_RUNTIME_SECTIONS_H
#define NGRC_RUNTIME_SECTIONS_H

#include <stddef.h>

enum {
  TAG_PLANT_MODEL = 10,
  TAG_DRIVEN_MODEL = 11,
  TAG_FREE_RUN = 12,
  TAG_LIVE_TWIN = 13,
  TAG_TRAJECTORY = 20,
  TAG_SET_POINTS = 21,
  TAG_FORECAST = 22,
  TAG_LIVE_REFERENCE = 23,
  TAG_STATE_ESTIMATOR = 30,
  TAG_DISTURBANCE_FILTER = 31,
  TAG_OFFSET_ESTIMATOR = 32,
  TAG_LINEAR_FEEDBACK = 40,
  TAG_PREDICTIVE_LAW = 41,
  TAG_LIVE_COMMANDS = 42,
  TAG_LIMITS = 50,
  TAG_TRANSITION_SUPERVISOR = 51,
  TAG_SERVICE = 52,
  TAG_SWITCHING = 53,
  TAG_CLOCK = 60
};

typedef union Block Block;

/* After the first failure every read yields the lowest allowed value, or NULL. */
typedef struct {
  const double *numbers; /* the whole resource; constant tables point into it */
  size_t count;
  const double *at; /* in the open section */
  size_t left;
  size_t unread; /* of the whole resource */
  size_t state_size;
  Block *blocks;
  int failed;
} Reader;

/* Fills a zeroed reader. Returns NULL, or a static message of what is wrong with the bytes. */
const char *reader_load(Reader *in, const unsigned char *bytes, size_t size);

/* The seconds between samples. */
double reader_clock(Reader *in);

/* After the last read: NULL, or a static message if any failed or numbers are left. */
const char *reader_problem(const Reader *in);

int reader_has(const Reader *in, int tag);

/* Fails if the section is missing, or if the one before it was not read to its end. */
void reader_open(Reader *in, int tag);

const double *reader_table(Reader *in, int rows, int columns);
double reader_number(Reader *in);
int reader_whole(Reader *in, int min, int max);

/* `count` whole numbers. */
const int *reader_wholes(Reader *in, int count, int min, int max);

/* Zeroed memory that lives until reader_free. */
void *reader_allocate(Reader *in, int count, size_t size);
double *reader_scratch(Reader *in, int count);
void reader_free(Reader *in);

/* Reserves `count` doubles of the controller's state, and returns where they start. */
size_t reader_claim(Reader *in, int count);

static inline int whole_within(double value, int min, int max) {
  return value >= min && value <= max && value == (int)value;
}

static inline void copy_numbers(double *to, const double *from, int count) {
  for (int i = 0; i < count; i++) to[i] = from[i];
}

static inline void clear_numbers(double *numbers, int count) {
  for (int i = 0; i < count; i++) numbers[i] = 0;
}

static inline double least_of(double a, double b) { return a < b ? a : b; }

static inline double most_of(double a, double b) { return a > b ? a : b; }

static inline double clamp(double value, double low, double high) {
  return value < low ? low : value > high ? high : value;
}

#endif
