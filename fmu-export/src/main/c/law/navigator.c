/* Finds where on the planned tracks the plant is, and keeps that place: Navigator. */
#include <string.h>

#include "tables.h"

static const double SLIP_MARGIN = 1e-4;

static double scaled(const Law *law, int signal, double difference) {
    return difference / law->signal[signal].scale;
}

static double lead_of(double along, double speed, double limit) {
    double lead = speed > 0 ? along / speed : 0;
    return lead < -limit ? -limit : lead > limit ? limit : lead;
}

static double squared_distance(const Law *law, const double *state, int row, double lead) {
    const Track *track = track_of(law, state);
    const double *estimate = state + law->estimate_at;
    double sum = 0;
    for (int s = 0; s < law->model.signals; s++) {
        double error = scaled(law, s, estimate[s] - track_between(law, track, row, lead, s));
        sum += error * error;
    }
    return sum;
}

void navigator_unlock(double *state) {
    state[AT_LOCKED] = 0;
    state[AT_WATCHED] = 0;
}

double navigator_watch(const Law *law, double *state, const double *measured) {
    double *first = state + law->sums_at, *sums = first;
    int watched = (int)state[AT_WATCHED];
    double best = 0, best_lead = 0;
    if (watched == 0) memset(sums, 0, SUMS * (size_t)law->entries * sizeof(double));
    for (int t = 0; t < law->tracks; t++) {
        const Track *track = &law->track[t];
        for (int entry = 0; entry < track->entries; entry++, sums += SUMS) {
            int row = track->first_entry + entry + watched;
            const double *reference = track_reference(law, track, row);
            for (int k = 0; k < law->sensors; k++) {
                const Sensor *sensor = &law->sensor[k];
                double error = measured[k] - reference[sensor->signal];
                double tangent = track_tangent(law, track, row, sensor->signal);
                sums[0] += sensor->weight * error * error;
                sums[1] += sensor->weight * error * tangent;
                sums[2] += sensor->weight * tangent * tangent;
            }
            double lead = lead_of(sums[1], sums[2], 0.5);
            double mismatch = sums[0] - lead * (2 * sums[1] - lead * sums[2]);
            if (sums == first || mismatch < best) {
                best = mismatch;
                best_lead = lead;
                state[AT_TRACK] = t;
                state[AT_ROW] = row;
            }
        }
    }
    state[AT_WATCHED] = watched + 1;
    state[AT_LOCKED] = watched + 1 == law->window;
    return best_lead;
}

void navigator_slip(const Law *law, double *state) {
    const Track *track = track_of(law, state);
    int row = (int)state[AT_ROW];
    if (row >= track->switch_row - 1 && row <= track->hold_row) return;
    double here = squared_distance(law, state, row, 0) - SLIP_MARGIN;
    if (squared_distance(law, state, track_next(track, row), 0) < here) {
        state[AT_ROW] = track_next(track, row);
    } else if (row > track->first_entry && squared_distance(law, state, row - 1, 0) < here) {
        state[AT_ROW] = row - 1;
    }
}

double navigator_squared_deviation(const Law *law, const double *state) {
    const Track *track = track_of(law, state);
    int row = (int)state[AT_ROW];
    const double *here = track_reference(law, track, row);
    const double *estimate = state + law->estimate_at;
    double along = 0, speed = 0;
    for (int s = 0; s < law->model.signals; s++) {
        double tangent = scaled(law, s, track_tangent(law, track, row, s));
        along += tangent * scaled(law, s, estimate[s] - here[s]);
        speed += tangent * tangent;
    }
    return squared_distance(law, state, row, lead_of(along, speed, 1));
}
