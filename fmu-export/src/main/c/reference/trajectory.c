#include "trajectory.h"

#include <string.h>

/* The state. Each entry then has its weighted sums of error², error·tangent and tangent². */
enum { AT_LOCKED, AT_WATCHED, AT_TRACK, AT_ROW, AT_SUMS, SUMS = 3 };

static const double SLIP_MARGIN = 1e-4;

/* The ranges leave room for the history before the first entry and the window after the last. */
static void read_track(Reader *in, Track *track, int depth, int window) {
  track->rows = reader_whole(in, 1, 1 << 24);
  track->first_entry = reader_whole(in, depth, track->rows);
  track->entries = reader_whole(in, 1, 1 << 16);
  track->switch_row = reader_whole(in, track->first_entry + track->entries + window, track->rows);
  track->hold_row = reader_whole(in, track->switch_row, track->rows);
  track->loop_row = reader_whole(in, track->hold_row, track->rows - 1);
  track->reference = reader_table(in, track->rows, track->signals);
}

void trajectory_read(Reader *in, Trajectory *t, int signals, int depth) {
  reader_open(in, TAG_TRAJECTORY);
  t->signals = signals;
  t->slipping = reader_whole(in, 0, 1);
  t->window = reader_whole(in, 1, 1 << 20);
  t->scale = reader_table(in, 1, signals);
  t->sensors = reader_whole(in, 1, signals);
  t->sensor = reader_allocate(in, t->sensors, sizeof *t->sensor);
  for (int k = 0; !in->failed && k < t->sensors; k++) {
    t->sensor[k].signal = reader_whole(in, 0, signals - 1);
    t->sensor[k].weight = reader_number(in);
  }
  t->tracks = reader_whole(in, 1, 64);
  t->track = reader_allocate(in, t->tracks, sizeof *t->track);
  for (int i = 0; !in->failed && i < t->tracks; i++) {
    t->track[i].number = i;
    t->track[i].signals = signals;
    read_track(in, &t->track[i], depth, t->window);
    t->entries += t->track[i].entries;
  }
  t->at = reader_claim(in, AT_SUMS + SUMS * t->entries);
}

void trajectory_reset(const Trajectory *t, double *state) {
  state[t->at + AT_ROW] = t->track[0].first_entry;
}

int trajectory_valid(const Trajectory *t, const double *state) {
  const double *own = state + t->at;
  return whole_within(own[AT_LOCKED], 0, 1) &&
         whole_within(own[AT_WATCHED], 0, t->window - 1 + (int)own[AT_LOCKED]) &&
         whole_within(own[AT_TRACK], 0, t->tracks - 1) &&
         whole_within(own[AT_ROW], trajectory_track(t, state)->first_entry,
                      trajectory_track(t, state)->rows - 1);
}

const Track *trajectory_track(const Trajectory *t, const double *state) {
  return &t->track[(int)state[t->at + AT_TRACK]];
}

int trajectory_row(const Trajectory *t, const double *state) { return (int)state[t->at + AT_ROW]; }

int trajectory_locked(const Trajectory *t, const double *state) {
  return state[t->at + AT_LOCKED] != 0;
}

void trajectory_unlock(const Trajectory *t, double *state) {
  state[t->at + AT_LOCKED] = 0;
  state[t->at + AT_WATCHED] = 0;
}

void trajectory_advance(const Trajectory *t, double *state) {
  state[t->at + AT_ROW] = track_next(trajectory_track(t, state), trajectory_row(t, state));
}

static double track_tangent(const Track *track, int row, int signal) {
  return 0.5 * (track_row(track, track_next(track, row))[signal] - track_row(track, row - 1)[signal]);
}

double track_between(const Track *track, int row, double lead, int signal) {
  double here = track_row(track, row)[signal];
  double tangent = track_tangent(track, row, signal);
  double bend = track_row(track, track_next(track, row))[signal] - here - tangent;
  return here + lead * (tangent + lead * bend);
}

static double squared_distance(const Trajectory *t, const Track *track, const double *estimate,
                               int row, double lead) {
  double sum = 0;
  for (int s = 0; s < t->signals; s++) {
    double error = (estimate[s] - track_between(track, row, lead, s)) / t->scale[s];
    sum += error * error;
  }
  return sum;
}

double trajectory_watch(const Trajectory *t, double *state, const double *measured) {
  double *own = state + t->at, *sums = own + AT_SUMS;
  int watched = (int)own[AT_WATCHED];
  double best = 0, best_lead = 0;
  if (watched == 0) memset(sums, 0, SUMS * (size_t)t->entries * sizeof(double));
  for (const Track *track = t->track; track < t->track + t->tracks; track++) {
    for (int entry = 0; entry < track->entries; entry++, sums += SUMS) {
      int row = track->first_entry + entry + watched;
      for (int k = 0; k < t->sensors; k++) {
        SearchSensor sensor = t->sensor[k];
        double error = measured[k] - track_row(track, row)[sensor.signal];
        double tangent = track_tangent(track, row, sensor.signal);
        sums[0] += sensor.weight * error * error;
        sums[1] += sensor.weight * error * tangent;
        sums[2] += sensor.weight * tangent * tangent;
      }
      double lead = lead_of(sums[1], sums[2], 0.5);
      double mismatch = sums[0] - lead * (2 * sums[1] - lead * sums[2]);
      if (sums == own + AT_SUMS || mismatch < best) {
        best = mismatch;
        best_lead = lead;
        own[AT_TRACK] = track->number;
        own[AT_ROW] = row;
      }
    }
  }
  own[AT_WATCHED] = watched + 1;
  own[AT_LOCKED] = watched + 1 == t->window;
  return best_lead;
}

void trajectory_history(const Trajectory *t, const double *state, double lead, double *estimate,
                        int size) {
  const Track *track = trajectory_track(t, state);
  int row = trajectory_row(t, state);
  for (int i = 0; i < size; i++) {
    estimate[i] = track_between(track, row - i / t->signals, lead, i % t->signals);
  }
}

void trajectory_slip(const Trajectory *t, double *state, const double *estimate) {
  const Track *track = trajectory_track(t, state);
  int row = trajectory_row(t, state);
  if (!t->slipping || (row >= track->switch_row - 1 && row <= track->hold_row)) return;
  double here = squared_distance(t, track, estimate, row, 0) - SLIP_MARGIN;
  if (squared_distance(t, track, estimate, track_next(track, row), 0) < here) {
    state[t->at + AT_ROW] = track_next(track, row);
  } else if (row > track->first_entry && squared_distance(t, track, estimate, row - 1, 0) < here) {
    state[t->at + AT_ROW] = row - 1;
  }
}

double trajectory_squared_distance(const Trajectory *t, const double *estimate, const double *sample) {
  double sum = 0;
  for (int s = 0; s < t->signals; s++) {
    double error = (estimate[s] - sample[s]) / t->scale[s];
    sum += error * error;
  }
  return sum;
}

double trajectory_squared_deviation(const Trajectory *t, const double *state,
                                    const double *estimate) {
  const Track *track = trajectory_track(t, state);
  int row = trajectory_row(t, state);
  double along = 0, speed = 0;
  for (int s = 0; s < t->signals; s++) {
    double tangent = track_tangent(track, row, s) / t->scale[s];
    along += tangent * ((estimate[s] - track_row(track, row)[s]) / t->scale[s]);
    speed += tangent * tangent;
  }
  return squared_distance(t, track, estimate, row, lead_of(along, speed, 1));
}
