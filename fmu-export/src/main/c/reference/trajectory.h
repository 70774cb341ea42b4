/* Finds where on the planned tracks the plant is, and keeps that place. Mirrors PlannedTrajectory. */
#ifndef NGRC_REFERENCE_TRAJECTORY_H
#define NGRC_REFERENCE_TRAJECTORY_H

#include "../runtime/sections.h"

typedef struct {
  int number, signals, rows, first_entry, entries, switch_row, hold_row, loop_row;
  const double *reference;
} Track;

typedef struct {
  int signal;
  double weight;
} SearchSensor;

typedef struct {
  int signals, slipping, window, sensors, tracks, entries;
  const double *scale;
  SearchSensor *sensor;
  Track *track;
  size_t at;
} Trajectory;

/* `depth` is how many samples of history the twin needs. */
void trajectory_read(Reader *in, Trajectory *t, int signals, int depth);
void trajectory_reset(const Trajectory *t, double *state);
int trajectory_valid(const Trajectory *t, const double *state);

const Track *trajectory_track(const Trajectory *t, const double *state);
int trajectory_row(const Trajectory *t, const double *state);
int trajectory_locked(const Trajectory *t, const double *state);

void trajectory_unlock(const Trajectory *t, double *state);
void trajectory_advance(const Trajectory *t, double *state);
double trajectory_watch(const Trajectory *t, double *state, const double *measured);
void trajectory_history(const Trajectory *t, const double *state, double lead, double *estimate,
                        int size);
void trajectory_slip(const Trajectory *t, double *state, const double *estimate);
double trajectory_squared_deviation(const Trajectory *t, const double *state,
                                    const double *estimate);

double trajectory_squared_distance(const Trajectory *t, const double *estimate, const double *sample);
/* A signal `lead` samples after a row. */
double track_between(const Track *track, int row, double lead, int signal);

static inline double lead_of(double along, double speed, double limit) {
  return clamp(speed > 0 ? along / speed : 0, -limit, limit);
}

static inline int track_next(const Track *track, int row) {
  return row + 1 == track->rows ? track->loop_row : row + 1;
}

static inline const double *track_row(const Track *track, int row) {
  return track->reference + (size_t)row * (size_t)track->signals;
}

#endif
