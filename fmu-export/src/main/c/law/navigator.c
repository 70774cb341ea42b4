/* Finds where on the planned tracks the plant is, and keeps that place: Navigator. */
#include <string.h>

#include "tables.h"

static double scaled(const Law *law, int signal, double difference) {
    return difference / law->signal[signal].scale;
}

static double squared_distance(const Law *law, const double *state, int row) {
    const double *reference = track_reference(law, track_of(law, state), row);
    const double *estimate = state + law->estimate_at;
    double sum = 0;
    for (int s = 0; s < law->model.signals; s++) {
        double error = scaled(law, s, estimate[s] - reference[s]);
        sum += error * error;
    }
    return sum;
}

void navigator_unlock(double *state) {
    state[AT_LOCKED] = 0;
    state[AT_WATCHED] = 0;
}

void navigator_watch(const Law *law, double *state, const double *measured) {
    double *mismatch = state + law->mismatch_at;
    int watched = (int)state[AT_WATCHED], slot = 0;
    double best = 0;
    if (watched == 0) memset(mismatch, 0, (size_t)law->entries * sizeof(double));
    for (int t = 0; t < law->tracks; t++) {
        const Track *track = &law->track[t];
        for (int entry = 0; entry < track->entries; entry++, slot++) {
            int row = track->first_entry + entry + watched;
            const double *reference = track_reference(law, track, row);
            for (int k = 0; k < law->sensors; k++) {
                int signal = law->sensor[k].signal;
                double error = scaled(law, signal, measured[k] - reference[signal]);
                mismatch[slot] += error * error;
            }
            if (slot == 0 || mismatch[slot] < best) {
                best = mismatch[slot];
                state[AT_TRACK] = t;
                state[AT_ROW] = row;
            }
        }
    }
    state[AT_WATCHED] = watched + 1;
    state[AT_LOCKED] = watched + 1 == law->window;
}

void navigator_slip(const Law *law, double *state) {
    const Track *track = track_of(law, state);
    int row = (int)state[AT_ROW];
    if (row >= track->switch_row - 1 && row <= track->hold_row) return;
    double here = squared_distance(law, state, row);
    if (squared_distance(law, state, track_next(track, row)) < here) {
        state[AT_ROW] = track_next(track, row);
    } else if (row > track->first_entry && squared_distance(law, state, row - 1) < here) {
        state[AT_ROW] = row - 1;
    }
}

double navigator_squared_deviation(const Law *law, const double *state) {
    const Track *track = track_of(law, state);
    int row = (int)state[AT_ROW];
    const double *before = track_reference(law, track, row - 1);
    const double *here = track_reference(law, track, row);
    const double *after = track_reference(law, track, track_next(track, row));
    const double *estimate = state + law->estimate_at;
    double along = 0, speed = 0;
    for (int s = 0; s < law->model.signals; s++) {
        double tangent = scaled(law, s, 0.5 * (after[s] - before[s]));
        along += tangent * scaled(law, s, estimate[s] - here[s]);
        speed += tangent * tangent;
    }
    double lead = speed > 0 ? along / speed : 0;
    lead = lead < -1 ? -1 : lead > 1 ? 1 : lead;
    return squared_distance(law, state, row) - lead * (2 * along - lead * speed);
}
