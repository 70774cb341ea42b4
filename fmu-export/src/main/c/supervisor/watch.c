#include "watch.h"

enum { MAX_SAMPLE_ERROR = 4 };

void watch_read(Reader *in, Watch *watch, int signals) {
  reader_open(in, TAG_TRANSITION_SUPERVISOR);
  watch->signals = signals;
  watch->entry_tolerance = reader_number(in);
  watch->lost_tolerance = reader_number(in);
  watch->patience = reader_whole(in, 1, 1 << 24);
  watch->region = reader_table(in, signals, 2);
  watch->at = reader_claim(in, 1);
}

void watch_start(const Watch *watch, double *state) { state[watch->at] = 0; }

int watch_knows(const Watch *watch, const double *estimate) {
  for (int s = 0; s < watch->signals; s++) {
    if (!(estimate[s] >= watch->region[2 * s] && estimate[s] <= watch->region[2 * s + 1])) return 0;
  }
  return 1;
}

int watch_misses_entry(const Watch *watch, double squared_distance) {
  return squared_distance > watch->entry_tolerance * watch->entry_tolerance;
}

int watch_loses(const Watch *watch, double *state, double squared_distance) {
  double limit = watch->lost_tolerance * watch->lost_tolerance, *filtered_error = state + watch->at;
  if (squared_distance > MAX_SAMPLE_ERROR * limit) squared_distance = MAX_SAMPLE_ERROR * limit;
  *filtered_error += (squared_distance - *filtered_error) / watch->patience;
  return *filtered_error > limit;
}
