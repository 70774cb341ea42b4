/* What the law's files share: the decoded resource and the layout of the state. The names follow
   LawTables, Track and PlantModel in controller-core, where their meaning is documented. */
#ifndef NGRC_LAW_TABLES_H
#define NGRC_LAW_TABLES_H

#include "law.h"

typedef struct { int left, right, sum; } Operation;
typedef struct { double start, step; } Doubt;
typedef struct { double scale, low, high; Doubt doubt; } LawSignal;
typedef struct { double safe, min, max, slew; } LawCommand;
typedef struct { int signal; double variance, weight, slack; } Sensor;

typedef struct {
    int rows, first_entry, entries, switch_row, hold_row, loop_row;
    const double *reference, *feed_forward, *relief;
    const double *gains; /* NULL if unused */
} Track;

typedef struct {
    int signals, commands, taps, spacing, inputs, operations, features;
    int variables, slots, size, terms;
    const double *scaling; /* centre and factor of each variable */
    Operation *operation;
    int *feature_slot, *driver;
    const double *weights, *resting, *neutral, *effect;
    const double *usual; /* mean and deviation of each signal */
    double *variable, *slot, *adjoint, *jacobian, *term; /* scratch */
} PlantModel;

struct Law {
    PlantModel model;
    double step, gain, entry_tolerance, lost_tolerance;
    int proportional, filtered, slipping, window, fade, patience, sensors, tracks, entries;
    Doubt offset;
    LawSignal *signal;
    LawCommand *command;
    Sensor *sensor;
    Track *track;
    size_t reference_at, estimate_at, covariance_at, sums_at, state_size;
    double *scratch;
    double *numbers; /* the whole resource; the constant tables point into it */
};

/* The state starts with these numbers. The commands follow, then the parts at `*_at`. */
enum {
    AT_PHASE, AT_FAULT, AT_STRAIN, AT_LOCKED, AT_WATCHED, AT_FOLLOWED, AT_TRACK, AT_ROW, AT_COMMAND
};

/* Per entry, the weighted sums of error², error·tangent and tangent². */
enum { SUMS = 3 };

static inline const Track *track_of(const Law *law, const double *state) {
    return &law->track[(int)state[AT_TRACK]];
}

static inline int track_next(const Track *track, int row) {
    return row + 1 == track->rows ? track->loop_row : row + 1;
}

static inline const double *track_reference(const Law *law, const Track *track, int row) {
    return track->reference + (size_t)row * (size_t)law->model.signals;
}

static inline double track_tangent(const Law *law, const Track *track, int row, int signal) {
    return 0.5 * (track_reference(law, track, track_next(track, row))[signal] -
                  track_reference(law, track, row - 1)[signal]);
}

static inline double track_between(const Law *law, const Track *track, int row, double lead,
                                   int signal) {
    double here = track_reference(law, track, row)[signal];
    double tangent = track_tangent(law, track, row, signal);
    double bend = track_reference(law, track, track_next(track, row))[signal] - here - tangent;
    return here + lead * (tangent + lead * bend);
}

/* twin.c. An estimate is `size` numbers and then the offset of the parameter. */
void twin_advance(PlantModel *model, double *estimate, const double *command);
void twin_age(const PlantModel *model, double *estimate);
void twin_linearise(PlantModel *model);

/* estimator.c */
void estimator_start(const Law *law, double *state, double lead);
void estimator_measure(Law *law, double *state, const double *measured);
double estimator_squared_residual(const Law *law, const double *state, const double *measured);
void estimator_predict(Law *law, double *state, int needed);

/* navigator.c */
void navigator_unlock(double *state);
double navigator_watch(const Law *law, double *state, const double *measured);
void navigator_slip(const Law *law, double *state);
double navigator_squared_deviation(const Law *law, const double *state);

#endif
