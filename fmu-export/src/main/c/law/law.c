/* One sample of the control law: observe, supervise, command. */
#include <math.h>
#include <string.h>

#include "tables.h"

enum { NO_FAULT, BAD_MEASUREMENT, UNKNOWN_REGION, TRACKING_LOST, BAD_COMMAND, FAULTS };

enum { MAX_STRAIN = 4 };

static const char *const fault_text[FAULTS] = {
    NULL,
    "a measurement is not a finite number",
    "the plant has left the region that the twin knows",
    "the plant no longer follows the reference",
    "a command is not a finite number",
};

static void fail(double *state, int fault) {
    state[AT_PHASE] = LAW_FAULT;
    state[AT_FAULT] = fault;
}

static void show_reference(const Law *law, double *state, int row) {
    const double *reference = track_reference(law, track_of(law, state), row);
    for (int s = 0; s < law->model.signals; s++) (state + law->reference_at)[s] = reference[s];
}

static void supervise(const Law *law, double *state, const double *measured) {
    const double *estimate = state + law->estimate_at;
    for (int s = 0; s < law->model.signals; s++) {
        if (!(estimate[s] >= law->signal[s].low && estimate[s] <= law->signal[s].high)) {
            fail(state, UNKNOWN_REGION);
            return;
        }
    }
    double deviation = navigator_squared_deviation(law, state);
    if (state[AT_PHASE] == LAW_SYNCHRONISING) {
        if (deviation > law->entry_tolerance * law->entry_tolerance) navigator_unlock(state);
    } else {
        double limit = law->lost_tolerance * law->lost_tolerance;
        double squared = deviation + estimator_squared_residual(law, state, measured);
        if (squared > MAX_STRAIN * limit) squared = MAX_STRAIN * limit;
        state[AT_STRAIN] += (squared - state[AT_STRAIN]) / law->patience;
        if (state[AT_STRAIN] > limit) fail(state, TRACKING_LOST);
    }
}

static void observe(Law *law, double *state, const double *measured) {
    for (int k = 0; k < law->sensors; k++) {
        if (!isfinite(measured[k])) {
            fail(state, BAD_MEASUREMENT);
            return;
        }
    }
    if (state[AT_LOCKED] == 0) {
        state[AT_PHASE] = LAW_SYNCHRONISING;
        double lead = navigator_watch(law, state, measured);
        show_reference(law, state, (int)state[AT_ROW] + 1);
        if (state[AT_LOCKED] == 0) return;
        estimator_start(law, state, lead);
        state[AT_FOLLOWED] = 0;
        state[AT_STRAIN] = 0;
    }
    estimator_measure(law, state, measured);
    if (law->slipping) navigator_slip(law, state);
    supervise(law, state, measured);
}

static double demand(const Law *law, const double *state, int actuator, int row, double gain) {
    const PlantModel *m = &law->model;
    const Track *track = track_of(law, state);
    const double *estimate = state + law->estimate_at;
    size_t cell = (size_t)row * (size_t)m->commands + (size_t)actuator;
    double sum = track->relief[cell] * estimate[m->size];
    if (law->proportional) {
        sum += gain * (track_reference(law, track, row)[actuator] - estimate[actuator]);
    }
    if (track->gains) {
        const double *gains = track->gains + cell * (size_t)m->size;
        for (int i = 0; i < m->size; i++) {
            double planned = track_reference(law, track, row - i / m->signals)[i % m->signals];
            sum += gains[i] * (planned - estimate[i]);
        }
    }
    return track->feed_forward[cell] + state[AT_FOLLOWED] / law->fade * sum;
}

static void issue(const Law *law, double *state, int actuator, double value) {
    LawCommand limits = law->command[actuator];
    double *command = &state[AT_COMMAND + actuator];
    double low = *command - limits.slew, high = *command + limits.slew;
    if (!(low > limits.min)) low = limits.min;
    if (!(high < limits.max)) high = limits.max;
    *command = value < low ? low : value > high ? high : value;
}

static void follow(Law *law, double *state, int delayed, double gain) {
    const Track *track = track_of(law, state);
    int next = track_next(track, (int)state[AT_ROW]);
    int row = delayed ? next : (int)state[AT_ROW];
    double *wanted = law->scratch;
    if (state[AT_FOLLOWED] < law->fade) state[AT_FOLLOWED]++;
    if (delayed) estimator_predict(law, state, 1);
    for (int j = 0; j < law->model.commands; j++) {
        wanted[j] = demand(law, state, j, row, gain);
        if (!isfinite(wanted[j])) {
            fail(state, BAD_COMMAND);
            return;
        }
    }
    for (int j = 0; j < law->model.commands; j++) issue(law, state, j, wanted[j]);
    if (!delayed) estimator_predict(law, state, 0);
    if (row >= track->switch_row) {
        state[AT_PHASE] = row >= track->hold_row ? LAW_HOLDING : LAW_TRANSITION;
    }
    state[AT_ROW] = next;
    show_reference(law, state, next);
}

static int following(const double *state) {
    return state[AT_LOCKED] != 0 && state[AT_PHASE] != LAW_FAULT;
}

void law_step(Law *law, double *state, const double *y, int enable, int outputDelay, double gain) {
    if (!enable) {
        state[AT_PHASE] = LAW_IDLE;
        state[AT_FAULT] = NO_FAULT;
        navigator_unlock(state);
    } else if (state[AT_PHASE] != LAW_FAULT) {
        observe(law, state, y);
    }
    if (following(state)) follow(law, state, outputDelay, gain);
    if (following(state)) return;
    for (int j = 0; j < law->model.commands; j++) {
        int faulty = state[AT_PHASE] == LAW_FAULT;
        issue(law, state, j, faulty ? law->command[j].safe : law->model.neutral[j]);
    }
}

void law_reset(const Law *law, double *state) {
    memset(state, 0, law->state_size * sizeof(double));
    memcpy(state + AT_COMMAND, law->model.neutral, (size_t)law->model.commands * sizeof(double));
    state[AT_ROW] = law->track[0].first_entry;
    show_reference(law, state, law->track[0].first_entry);
}

static int whole_within(double value, int min, int max) {
    return value >= min && value <= max && value == (int)value;
}

int law_state_valid(const Law *law, const double *state) {
    return whole_within(state[AT_PHASE], LAW_IDLE, LAW_FAULT) &&
           whole_within(state[AT_FAULT], NO_FAULT, FAULTS - 1) &&
           (state[AT_PHASE] == LAW_FAULT) == (state[AT_FAULT] != NO_FAULT) &&
           whole_within(state[AT_FOLLOWED], 0, law->fade) &&
           whole_within(state[AT_LOCKED], 0, 1) &&
           whole_within(state[AT_WATCHED], 0, law->window - 1 + (int)state[AT_LOCKED]) &&
           whole_within(state[AT_TRACK], 0, law->tracks - 1) &&
           whole_within(state[AT_ROW], track_of(law, state)->first_entry,
                        track_of(law, state)->rows - 1);
}

size_t law_sensors(const Law *law) { return (size_t)law->sensors; }
size_t law_signals(const Law *law) { return (size_t)law->model.signals; }
size_t law_commands(const Law *law) { return (size_t)law->model.commands; }
size_t law_state_size(const Law *law) { return law->state_size; }
double law_step_size(const Law *law) { return law->step; }
double law_default_gain(const Law *law) { return law->gain; }
int law_phase(const double *state) { return (int)state[AT_PHASE]; }
const char *law_fault(const double *state) { return fault_text[(int)state[AT_FAULT]]; }

const double *law_command(const Law *law, const double *state) {
    (void)law;
    return state + AT_COMMAND;
}

const double *law_reference(const Law *law, const double *state) {
    return state + law->reference_at;
}
