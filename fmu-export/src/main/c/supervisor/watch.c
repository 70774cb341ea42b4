#include "watch.h"

#include <math.h>

enum { MAX_SAMPLE_ERROR = 4 };
enum { AT_FILTERED_ERROR, AT_MARK, AT_WAITED, AT_MISSED, WATCH_STATE };

static const double PROGRESS = 0.8;

void watch_read(Reader *in, Watch *watch, int signals) {
  reader_open(in, TAG_TRANSITION_SUPERVISOR);
  watch->signals = signals;
  watch->entry_tolerance = reader_number(in);
  watch->patience = reader_whole(in, 0, 1 << 24);
  watch->forced = reader_whole(in, 0, 1);
  watch->lost_tolerance = reader_number(in);
  watch->averaging = reader_whole(in, 1, 1 << 24);
  watch->grace = reader_whole(in, 0, 1 << 24);
  watch->blind = reader_whole(in, 0, 1 << 24);
  watch->region = reader_table(in, signals, 2);
  watch->at = reader_claim(in, WATCH_STATE);
}

void watch_start(const Watch *watch, double *state) {
  double *own = state + watch->at;
  own[AT_FILTERED_ERROR] = own[AT_WAITED] = 0;
  own[AT_MARK] = INFINITY;
}

int watch_copes(const Watch *watch, double *state, int sound) {
  double *own = state + watch->at;
  own[AT_MISSED] = sound ? 0 : own[AT_MISSED] + 1;
  own[AT_WAITED]++;
  return own[AT_MISSED] <= watch->blind;
}

int watch_knows(const Watch *watch, const double *estimate) {
  for (int s = 0; s < watch->signals; s++) {
    if (!(estimate[s] >= watch->region[2 * s] && estimate[s] <= watch->region[2 * s + 1])) return 0;
  }
  return 1;
}

static void note_progress(double *own, double squared_distance) {
  if (squared_distance < PROGRESS * own[AT_MARK]) {
    own[AT_MARK] = squared_distance;
    own[AT_WAITED] = 0;
  }
}

int watch_misses_entry(const Watch *watch, double *state, double squared_distance) {
  double *own = state + watch->at;
  if (squared_distance <= watch->entry_tolerance * watch->entry_tolerance ||
      own[AT_WAITED] > watch->patience) {
    return 0;
  }
  note_progress(own, squared_distance);
  return 1;
}

int watch_waits_in_vain(const Watch *watch, const double *state) {
  return !watch->forced && state[watch->at + AT_WAITED] > watch->patience;
}

int watch_loses(const Watch *watch, double *state, double squared_distance) {
  double limit = watch->lost_tolerance * watch->lost_tolerance, *own = state + watch->at;
  double most = MAX_SAMPLE_ERROR * limit;
  own[AT_FILTERED_ERROR] +=
      ((squared_distance > most ? most : squared_distance) - own[AT_FILTERED_ERROR]) /
      watch->averaging;
  if (!(own[AT_FILTERED_ERROR] > limit)) {
    own[AT_MARK] = INFINITY;
    return 0;
  }
  note_progress(own, squared_distance);
  return own[AT_WAITED] >= watch->grace;
}
